import { SAME_RATIO } from '../search/climb.js';
import { loadCheckpoint } from '../store/checkpoints.js';
import type { Database } from '../store/database.js';
import { improvementsOf, type RunRow } from '../store/runs.js';
import type { Cell, IslandState } from './state.js';

/** How settled a search looks. It is evidence, not proof. */
export interface Convergence {
  /** The independent islands. Those that exchange instances count as one, and each fresh start as another. */
  islands: number;
  /** How many of them reached the best ratio by themselves. */
  reachedBy: number;
  /** When the best ratio last rose, in seconds of the run. */
  lastImproved: number;
  /** False if few islands agree, or if the last rise came late: then it is worth going on. */
  settled: boolean;
}

const ENOUGH_ISLANDS = 3;
/** Sharpening adds less than this to a ratio, and that is no discovery. */
const LEAST_RISE = 1e-5;

/** Notes the best ratio that an island holds after an epoch. */
export function countAgreement(cell: Cell, island: IslandState, ratio: number, isAlone: boolean): void {
  cell.agreement ??= { ratio: 0, reachedBy: 0, islands: 1 };
  const { agreement } = cell;
  if (isAlone && island.age === 0) agreement.islands++;
  if (ratio > agreement.ratio + SAME_RATIO) Object.assign(agreement, { ratio, reachedBy: 1 });
  else if (ratio < agreement.ratio - SAME_RATIO) return;
  else if (isAlone && island.countedAt !== agreement.ratio && !island.hadVisitors) agreement.reachedBy++;
  island.countedAt = agreement.ratio;
}

export function convergenceOf(db: Database, run: RunRow, machines: number, best: number): Convergence {
  const index = run.plan.machines.indexOf(machines);
  const { agreement } = (loadCheckpoint(db, run.id).get(`cell/${index}`) ?? {}) as Partial<Cell>;
  // The best may have come from a proof or from the database.
  const reachedBy = agreement && agreement.ratio > best - LEAST_RISE ? agreement.reachedBy : 0;
  const reached = improvementsOf(db, run.id).find(({ cell, ratio }) => cell === index && ratio > best - LEAST_RISE);
  const lastImproved = reached?.seconds ?? run.seconds;
  const settled = reachedBy >= ENOUGH_ISLANDS && lastImproved <= run.seconds / 2;
  return { islands: agreement?.islands ?? 1, reachedBy, lastImproved, settled };
}
