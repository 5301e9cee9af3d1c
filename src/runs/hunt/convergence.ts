import { type Finding, strengthOf } from '../../core/findings/finding.js';
import { SAME_RATIO } from '../../engines/instance-search/climb.js';
import { loadCheckpoint } from '../../store/checkpoints.js';
import type { Database } from '../../store/database.js';
import { improvementsOf, type RunRow } from '../../store/runs.js';
import type { Cell, IslandState } from './state.js';

/** How settled a search looks. It is evidence, not proof. */
export interface Convergence {
  /** The independent searches. The islands exchange instances and so count as one, and each fresh start is another. */
  islands: number;
  /** How many of them reached the best ratio by themselves. */
  reachedBy: number;
  /** When the best ratio last rose, in seconds of the run. */
  lastImproved: number;
  /** True if enough searches agree, or if the ratio has stood for long and a proof backs it. Otherwise go on. */
  settled: boolean;
}

const ENOUGH_ISLANDS = 3;
/** A short hunt ends before any island starts afresh. There, the ratio must have been found in this share of it. */
const EARLY = 0.1;
const ENOUGH_CANDIDATES = 1e6;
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

export function convergenceOf(db: Database, run: RunRow, finding: Finding, provedUpTo: number): Convergence {
  const { machines, jobs } = finding.instance;
  const best = strengthOf(finding).toNumber();
  const index = run.plan.machines.indexOf(machines);
  const { agreement, candidates = 0 } = (loadCheckpoint(db, run.id).get(`cell/${index}`) ?? {}) as Partial<Cell>;
  // The best may have come from a proof or from the database.
  const reachedBy = agreement && agreement.ratio > best - LEAST_RISE ? agreement.reachedBy : 0;
  const reached = improvementsOf(db, run.id).find(({ cell, ratio }) => cell === index && ratio > best - LEAST_RISE);
  const lastImproved = reached?.seconds ?? run.seconds;
  const islands = agreement?.islands ?? 1;
  const isConfirmed = reachedBy >= ENOUGH_ISLANDS && lastImproved <= run.seconds / 2;
  const hasStood =
    candidates >= ENOUGH_CANDIDATES && reached !== undefined && reached.candidates <= EARLY * run.candidates;
  const isUndisputed = reachedBy === islands && provedUpTo > jobs.length;
  return { islands, reachedBy, lastImproved, settled: isConfirmed || (hasStood && isUndisputed) };
}
