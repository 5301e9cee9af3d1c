import type { EpochResult } from '../../engines/instance-search/epoch.js';
import type { GenomeData } from '../../engines/instance-search/genome.js';
import { beats, Population, scoreOf } from '../../engines/instance-search/population.js';
import { STYLES, Stones } from '../../engines/instance-search/stones.js';
import { countAgreement } from './convergence.js';
import type { Cell, IslandState } from './state.js';

const FIRST_EPOCH_WORK = 10e6;
const FULL_EPOCH_WORK = 200e6;
const LEAST_PATIENCE = 8;
/** The share of an ordinary island's work that goes to the stones, from this age on. */
const STONE_SHARE = 0.6;
const STONE_AGE = 10;
const SPRINT_SHARE = 0.95;
const SPRINT_EPOCHS = 24;
/** By machines, and then for each style. Long chains take more steps, and are the commoner the fewer the machines. */
const SPRINT_LENGTHS: Record<number, number[]> = { 2: [2.2, 0.6], 3: [1.5, 1.1] };

/**
 * Epochs start short, so that good news spreads fast, and grow until their overhead is negligible. But each stone is
 * bred from the last, so one long search gets further than eight short ones side by side. Early in a run on few
 * machines, one island for each style therefore sprints: it has long epochs, and spends them on the stones.
 */
export function effortOf(
  island: IslandState,
  { machines }: Cell,
  peers: readonly IslandState[],
): { work: number; stoneShare: number } {
  const { age, restarts } = island;
  // On many machines the stones serve only as instances to lift.
  const stoneShare = STONE_SHARE * Math.min(1, 4 / machines);
  if (restarts > 0) return { work: FULL_EPOCH_WORK, stoneShare };
  const isSprint = machines in SPRINT_LENGTHS && peers.length >= 2 * STYLES.length && age < SPRINT_EPOCHS;
  if (isSprint && age > 0 && peers.indexOf(island) < STYLES.length) {
    const work = Math.min(FULL_EPOCH_WORK, FIRST_EPOCH_WORK * 2.5 ** age);
    return { work: work * SPRINT_LENGTHS[machines][styleOf(island)], stoneShare: SPRINT_SHARE };
  }
  const work = Math.min(FULL_EPOCH_WORK, Math.round(FIRST_EPOCH_WORK * (isSprint ? 1.1 : 1.3) ** age));
  return { work, stoneShare: isSprint ? 0 : stoneShare * Math.min(1, (age / STONE_AGE) ** 2) };
}

/** An island that works alone keeps to one style. The others leave their stones with the cell, and take turns. */
export function styleOf(island: IslandState): number {
  return (island.index + (isAlone(island) ? island.restarts >> 1 : island.age)) % STYLES.length;
}

/**
 * Until its first restart an island takes in all that the others have found. After that it works alone, so as not
 * to fall back into the same basin, except that every other life it goes back to improving the best.
 */
export function isAlone({ index, restarts }: IslandState): boolean {
  return restarts > 0 && (restarts + (index >> 1)) % 2 !== 0;
}

export function migrateTo(island: IslandState, cell: Cell): void {
  if (island.flight?.visitors.length) island.hadVisitors = true;
  if (isAlone(island)) return;
  island.members = merged(island.members, cell.archive);
  island.stones = cell.stones?.[styleOf(island)];
}

/** Takes in an epoch's result, and restarts the island if it has stopped improving. */
export function settle(island: IslandState, cell: Cell, { members, stones }: EpochResult): void {
  const isSprinting = island.flight?.stoneShare === SPRINT_SHARE;
  island.flight = undefined;
  const best = new Population(members).best(cell.machines);
  cell.archive = merged(cell.archive, members);
  cell.stones ??= STYLES.map(() => []);
  const style = styleOf(island);
  cell.stones[style] = new Stones(STYLES[style], cell.stones[style]).merge(stones).list;
  island.members = members;
  island.stones = isAlone(island) ? stones : undefined;
  countAgreement(cell, island, best?.ratio ?? 0, isAlone(island));
  island.age++;
  if (best && beats(scoreOf(best), island.best)) {
    island.best = scoreOf(best);
    island.improvedAt = island.age;
  }
  // Patience varies from life to life as the ruler sequence 1, 2, 1, 4, ..., so some lives are very long.
  const life = island.restarts + 1;
  if (isSprinting || island.age - island.improvedAt < LEAST_PATIENCE * (life & -life) + island.improvedAt) return;
  const forgotten = { stones: undefined, best: undefined, countedAt: undefined, hadVisitors: undefined };
  Object.assign(island, { ...forgotten, members: [], age: 0, improvedAt: 0, restarts: life });
}

function merged(members: readonly GenomeData[], newcomers: readonly GenomeData[]): GenomeData[] {
  const population = new Population(members);
  for (const newcomer of newcomers)
    if (population.wants(newcomer.machines, scoreOf(newcomer), newcomer.restarts)) population.admit(newcomer);
  return population.members;
}
