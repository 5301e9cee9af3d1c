// An island is one search with its own archive. It has many lives, since each ends once its ratio has stood.
import { beats } from '../../engines/instance-search/archive.js';
import type { EpochResult } from '../../engines/instance-search/epoch.js';
import type { GenomeData } from '../../engines/instance-search/genome.js';
import { risingCases } from './by-machines.js';
import { countAgreement, countWork, hasStood, LEAST_RISE, notePlateau, searchedJobs } from './convergence.js';
import type { Cell, IslandState } from './state.js';

/** Epochs start short, so that good news spreads fast, and grow with a life until their overhead is negligible. */
const EPOCH_WORK = { first: 4e6, share: 1 / 6, most: 5e8 };
/** A large case creeps up by less than this for a long time, and that is no reason to prolong a life. */
const CLEAR_RISE = 3e-4;

export function newIsland(index: number, cell: number, life = 0): IslandState {
  return { index, cell, life, best: 0, worked: { before: 0, since: 0 } };
}

export function epochWorkOf({ search }: Pick<IslandState, 'search'>): number {
  return Math.round(Math.min(EPOCH_WORK.most, EPOCH_WORK.first + EPOCH_WORK.share * (search?.work ?? 0)));
}

/**
 * Every other life works alone, so as not to fall into the same basin as the rest. Those are the independent searches of
 * `convergence`. A cell's first island begins with a life that shares, since it gets the cell's seeds.
 */
function isAlone({ index, life }: IslandState, firstOfCell: number): boolean {
  return (index - firstOfCell + life) % 2 === 1;
}

/** What the cell's other islands have found, and this one is to take in. */
export function newsFor(island: IslandState, cell: Cell, firstOfCell: number): GenomeData[] {
  const isKnown = ({ machines, ratio }: GenomeData): boolean =>
    island.search?.leaders.some((own) => own.machines <= machines && own.ratio > ratio - LEAST_RISE) ?? false;
  return isAlone(island, firstOfCell) ? [] : risingCases(cell).filter((leader) => !isKnown(leader));
}

/** Takes in an epoch's result. Returns the island, in its next life if this one has stopped improving. */
export function afterEpoch(
  before: IslandState,
  cell: Cell,
  { state, work }: EpochResult,
  firstOfCell: number,
): IslandState {
  const island = { ...before, search: state, flight: undefined };
  const ratio = bestFor(cell, state.leaders)?.ratio ?? 0;
  const leaders = new Map(cell.leaders.map((leader) => [leader.machines, leader]));
  for (const leader of state.leaders)
    if (beats(leader, leaders.get(leader.machines))) leaders.set(leader.machines, leader);
  cell.leaders = [...leaders.values()].sort((a, b) => a.machines - b.machines);
  notePlateau(cell, state.cases);
  if (isAlone(island, firstOfCell) && !before.search) cell.agreement.islands++;
  countAgreement(cell, island, ratio, isAlone(island, firstOfCell));
  const hasRisen = ratio > island.best + CLEAR_RISE;
  if (hasRisen) island.best = ratio;
  countWork(island, work, hasRisen);
  // Patience varies from life to life as the ruler sequence 1, 2, 1, 4, ..., so some lives are very long.
  const life = island.life + 1;
  return hasStood(island.worked, searchedJobs(cell), (life & -life) / 2)
    ? newIsland(island.index, island.cell, life)
    : island;
}

/** The best of the leaders that answer the cell's question. */
export function bestFor({ machines, isAny }: Cell, leaders: readonly GenomeData[]): GenomeData | undefined {
  let best: GenomeData | undefined;
  for (const leader of leaders) if ((isAny || leader.machines === machines) && beats(leader, best)) best = leader;
  return best;
}
