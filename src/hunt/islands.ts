import type { GenomeData } from '../search/genome.js';
import { beats, Population, scoreOf } from '../search/population.js';
import type { Cell, IslandState } from './state.js';

const FIRST_EPOCH_WORK = 10e6;
const FULL_EPOCH_WORK = 200e6;
const LEAST_PATIENCE = 8;

/** Epochs start short, so that good news spreads fast, and grow until their overhead is negligible. */
export function epochWork(island: IslandState): number {
  return island.restarts > 0
    ? FULL_EPOCH_WORK
    : Math.min(FULL_EPOCH_WORK, Math.round(FIRST_EPOCH_WORK * 1.3 ** island.age));
}

/**
 * Migration. Until its first restart an island takes in all that the others have found. After that it works alone,
 * so as not to fall back into the same basin, except that every fourth life it goes back to improving the best.
 */
export function migrateTo(island: IslandState, cell: Cell): void {
  if (island.restarts === 0 || (island.restarts + island.index) % 4 === 0)
    island.members = merged(island.members, cell.archive);
}

/** Takes in an epoch's result, and restarts the island if it has stopped improving. */
export function settle(island: IslandState, cell: Cell, members: GenomeData[]): void {
  const best = new Population(members).best(cell.machines);
  cell.archive = merged(cell.archive, members);
  island.members = members;
  island.age++;
  if (best && beats(scoreOf(best), island.best)) {
    island.best = scoreOf(best);
    island.improvedAt = island.age;
  }
  // Patience varies from life to life as the ruler sequence 1, 2, 1, 4, ..., so some lives are very long.
  const life = island.restarts + 1;
  if (island.age - island.improvedAt < LEAST_PATIENCE * (life & -life) + island.improvedAt) return;
  Object.assign(island, { members: [], age: 0, improvedAt: 0, best: undefined, restarts: life });
}

function merged(members: readonly GenomeData[], newcomers: readonly GenomeData[]): GenomeData[] {
  const population = new Population(members);
  for (const newcomer of newcomers)
    if (population.wants(newcomer.machines, scoreOf(newcomer), newcomer.restarts)) population.admit(newcomer);
  return population.members;
}
