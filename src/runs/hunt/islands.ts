import type { Space } from '../../engines/instance-search/admission.js';
import type { EpochResult } from '../../engines/instance-search/epoch.js';
import type { GenomeData } from '../../engines/instance-search/genome.js';
import type { StoneRules } from '../../engines/instance-search/island.js';
import { beats, Population, scoreOf } from '../../engines/instance-search/population.js';
import { STYLES } from '../../engines/instance-search/styles.js';
import { countAgreement, notePlateau } from './convergence.js';
import { defaultMaxJobs, MANY_MACHINES } from './plan.js';
import type { Cell, IslandState } from './state.js';

const FIRST_EPOCH_WORK = 10e6;
/** A run's very first epoch. It is enough for the easiest targets, and runs in code that is not compiled yet. */
const GLANCE_WORK = 3e6;
const FULL_EPOCH_WORK = 200e6;
/** In epochs. */
const LEAST_PATIENCE = 8;
const PATIENCE_ON_PLATEAU = 50;
/** The share of an ordinary island's work that goes to its stones, from this age on. */
const STONE_SHARE = 0.7;
const STONE_AGE = 10;
const SPRINT_SHARE = 0.95;
const SPRINT_EPOCHS = 60;
const SPRINT_WORK = 300e6;
/** Trials seldom leave a plateau. */
const WORK_BESIDE_SPRINTS = { usual: 14e6, eased: 2e6 };
/**
 * A sprint's share of that, by machines and then for each style. Long chains take more steps, and are the commoner the
 * fewer the machines. With other counts, trials are worth as much as stones, unless they end on a plateau.
 */
const SPRINT_LENGTHS: Record<number, number[] | undefined> = { 2: [1.4, 0.4], 3: [1, 0.8] };
const MOST_SPRINT_MACHINES = 6;
const FEW_STONES = 250;
/** A grower's epoch, and another island's beside it. */
const GROWTH_WORK = 400e6;
const WORK_BESIDE_GROWTH = 30e6;
/** Of a grower's work, where other islands make the trials and where it has to. */
const GROWTH_SHARE = { own: 0.97, shared: 0.7 };
/** In passes. */
const GROWTH_PATIENCE = 3;

interface Shares {
  work: number;
  stoneShare: number;
  growthShare?: number;
}

/**
 * Each stone is bred from the last, so one long search gets further than eight short ones side by side. Early in a
 * run, a few islands therefore sprint: they have long epochs, and spend them on their stones. The others make trials,
 * but for a few that grow cases across the machine counts.
 */
export function rolesAmong(islands: number, cell: Cell): Pick<IslandState, 'sprint' | 'grower'>[] {
  const few = islands < 4 ? 0 : Math.max(2, (islands >> 1) - 2);
  const sprinters = Array.from({ length: trialMachinesOf(cell) > MOST_SPRINT_MACHINES ? 0 : few }, (_, sprint) => ({
    sprint,
  }));
  const isMany = cell.machines >= MANY_MACHINES;
  const growers = Array.from({ length: few || islands }, (_, place) => ({ grower: isMany ? place : 0 }));
  const others = Array.from({ length: islands - sprinters.length - growers.length }, () => ({}));
  // The first island gets the cell's seeds.
  return isMany ? [...growers, ...sprinters, ...others] : [...sprinters, ...others, ...growers];
}

function trialMachinesOf({ machines, isAny }: Cell): number {
  return isAny ? MANY_MACHINES - 1 : machines;
}

/** Once a cell has widened, every other life keeps to the first size, where a hard case may still be hiding. */
export function trialSpaceOf({ restarts }: IslandState, cell: Cell): Space {
  const machines = trialMachinesOf(cell);
  const isNarrow = cell.machines >= MANY_MACHINES || (cell.stoodAt !== undefined && restarts % 2 === 1);
  return { machines, maxJobs: isNarrow ? Math.min(cell.maxJobs, defaultMaxJobs(machines)) : cell.maxJobs };
}

/** Epochs start short, so that good news spreads fast, and grow until their overhead is negligible. */
export function effortOf(island: IslandState, cell: Cell, peers: readonly IslandState[]): Shares {
  const { machines, maxJobs } = cell;
  const usual = effortWithoutGrowth(island, trialMachinesOf(cell), peers);
  const isWide = machines > 1 && maxJobs > defaultMaxJobs(machines) && !peers.some(isSprinting);
  if (machines < MANY_MACHINES)
    return isWide && island.grower !== undefined ? { ...usual, growthShare: GROWTH_SHARE.shared } : usual;
  if (peers.every(({ grower }) => grower !== undefined)) return { ...usual, growthShare: GROWTH_SHARE.shared };
  if (island.grower === undefined)
    return isSprinting(island) ? usual : { ...usual, work: Math.min(usual.work, WORK_BESIDE_GROWTH) };
  const work =
    island.restarts > 0 ? GROWTH_WORK : Math.min(GROWTH_WORK, Math.round(FIRST_EPOCH_WORK * 1.6 ** island.age));
  return { work, stoneShare: 0, growthShare: GROWTH_SHARE.own };
}

function effortWithoutGrowth(island: IslandState, machines: number, peers: readonly IslandState[]): Shares {
  const { age, restarts } = island;
  const grown = (rate: number, most: number): number => Math.min(most, Math.round(FIRST_EPOCH_WORK * rate ** age));
  if (peers.some(isSprinting)) {
    if (age === 0 && island.sprint === 0) return { work: GLANCE_WORK, stoneShare: 0 };
    const isEased = peers.some(({ plateau }) => plateau?.easing);
    const lengths = isEased ? [1, 1] : SPRINT_LENGTHS[machines];
    const beside = WORK_BESIDE_SPRINTS[isEased ? 'eased' : 'usual'];
    if (!isSprinting(island))
      return { work: lengths ? grown(1.1, beside) : grown(1.3, FULL_EPOCH_WORK), stoneShare: 0 };
    const work = lengths ? lengths[styleOf(island)] * grown(2.5, SPRINT_WORK) : grown(1.6, SPRINT_WORK);
    return { work, stoneShare: Math.min(SPRINT_SHARE, 0.5 * age) };
  }
  // On many machines the stones serve only as instances to lift.
  const stoneShare = STONE_SHARE * Math.min(1, 4 / machines);
  if (restarts > 0) return { work: FULL_EPOCH_WORK, stoneShare };
  return { work: grown(1.3, FULL_EPOCH_WORK), stoneShare: stoneShare * Math.min(1, (age / STONE_AGE) ** 2) };
}

function isSprinting({ sprint, restarts, age }: IslandState): boolean {
  return sprint !== undefined && restarts === 0 && age < SPRINT_EPOCHS;
}

/** An island keeps to one style for a life. */
function styleOf({ index, restarts, sprint = index }: IslandState): number {
  return (sprint + (restarts >> 1)) % STYLES.length;
}

/** A cell among many has few stones, which keeps the checkpoint small. */
export function stoneRulesOf(island: IslandState, isOneOfMany: boolean): StoneRules {
  return {
    style: styleOf(island),
    mostStones: isOneOfMany ? FEW_STONES : undefined,
    stoneMachines: island.index % 2 === 0 ? undefined : MOST_SPRINT_MACHINES,
  };
}

/**
 * In its first life an island takes in all that the others have found, unless it sprints or grows and is not the first to.
 * After that it works alone, so as not to fall back into the same basin, except that every other life it goes back to
 * improving the best. The lives spent alone are the independent searches of `convergence`.
 */
export function isAlone({ index, restarts, sprint = 0, grower = 0 }: IslandState): boolean {
  return restarts === 0 ? sprint + grower > 0 : (restarts + (index >> 1)) % 2 !== 0;
}

export function migrateTo(island: IslandState, cell: Cell): void {
  if (island.flight?.visitors.length) island.hadVisitors = true;
  const most = island.grower === undefined ? trialMachinesOf(cell) : cell.machines;
  const news = cell.archive.filter(({ machines }) => machines <= most);
  if (!isAlone(island)) island.members = merged(island.members, news);
}

/** Takes in an epoch's result, and restarts the island if it has stopped improving. */
export function settle(island: IslandState, cell: Cell, { members, stones, plateau, grown }: EpochResult): void {
  const best = bestFor(cell, members);
  cell.archive = merged(cell.archive, members);
  Object.assign(island, { flight: undefined, members, stones, plateau, grown });
  if (cell.isAny) cell.reached = Math.max(cell.reached ?? trialMachinesOf(cell), grown?.reached ?? 0);
  notePlateau(cell, island);
  countAgreement(cell, island, best?.ratio ?? 0, isAlone(island));
  island.age++;
  if (best && beats(scoreOf(best), island.best)) {
    island.best = scoreOf(best);
    island.improvedAt = island.age;
  }
  // Patience varies from life to life as the ruler sequence 1, 2, 1, 4, ..., so some lives are very long.
  const life = island.restarts + 1;
  const patience = plateau?.easing ? PATIENCE_ON_PLATEAU : LEAST_PATIENCE;
  const isOver = grown
    ? grown.pass - grown.risenAt >= GROWTH_PATIENCE + Math.log2(life & -life)
    : island.age - island.improvedAt >= patience * (life & -life) + island.improvedAt;
  if (isSprinting(island) || !isOver) return;
  const forgotten = {
    stones: undefined,
    plateau: undefined,
    grown: undefined,
    best: undefined,
    countedAt: undefined,
    hadVisitors: undefined,
  };
  Object.assign(island, { ...forgotten, members: [], age: 0, improvedAt: 0, restarts: life });
}

/** The best of a population's members that answer the cell's question. */
export function bestFor({ machines, isAny }: Cell, members: readonly GenomeData[]): GenomeData | undefined {
  return members.find((member) => (isAny ? member.machines > 1 : member.machines === machines));
}

function merged(members: readonly GenomeData[], newcomers: readonly GenomeData[]): GenomeData[] {
  const population = new Population(members);
  for (const newcomer of newcomers)
    if (population.wants(newcomer.machines, scoreOf(newcomer), newcomer.restarts)) population.admit(newcomer);
  return population.members;
}
