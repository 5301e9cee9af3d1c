import { type Finding, strengthOf } from '../../core/findings/finding.js';
import { LIMITS } from '../../core/limits.js';
import { type Case, SAME_RATIO } from '../../engines/instance-search/archive.js';
import { countsUpTo, type Space } from '../../engines/instance-search/counts.js';
import { checkpointPart } from '../../store/checkpoints.js';
import type { Database } from '../../store/database.js';
import { improvementsOf, type RunRow } from '../../store/runs.js';
import { cellCovering, firstMaxJobs, type Plan } from './plan.js';
import type { Cell, IslandState, Worked } from './state.js';

/** How settled a search looks. It is evidence, not proof. */
export interface Convergence {
  /** The independent searches. Islands that exchange instances count as one, and each that works alone as another. */
  islands: number;
  /** How many of them reached the best ratio by themselves. */
  reachedBy: number;
  /** When the best ratio last rose, in seconds of the run. */
  lastImproved: number;
  /** True if the ratio has stood for as long as `hasStood` asks, or if a proof covers the search's jobs. */
  settled: boolean;
  /** If it is settled: on how many machines, or with `'any'` up to how many, and up to how many jobs. */
  covers: Space | null;
  /** Present if many different instances share the best ratio. `nearest` is the best finding below it, if there is one. */
  plateau?: { nearest: Finding | null };
}

/** Sharpening adds less than this to a ratio, and that is no discovery. */
export const LEAST_RISE = 1e-5;

/** A ratio must stand for this much work, times the square of the limit on jobs. */
const STANDING_WORK = 1e8;
/** So many cases with one ratio make a plateau. */
const LEAST_TIES = 12;
/** The share of its first room that a cell gains each time that it widens. */
const WIDENING = 0.25;

/** A ratio has stood once it has lasted for as much work as it took to find, and for a least amount that grows with the room. */
export function hasStood({ before, since }: Worked, maxJobs: number, patience = 1): boolean {
  return since >= Math.max(before, patience * STANDING_WORK * maxJobs ** 2);
}

export function countWork(searcher: { worked: Worked }, work: number, hasRisen: boolean): void {
  const { before, since } = searcher.worked;
  searcher.worked = hasRisen ? { before: before + since + work, since: 0 } : { before, since: since + work };
}

/** The room for jobs on the largest count that the cell's search has come to. */
export function searchedJobs({ maxJobs, reached }: Cell): number {
  return reached === undefined ? maxJobs : Math.min(maxJobs, firstMaxJobs({}, reached));
}

/** Notes the best ratio that an island holds after an epoch. */
export function countAgreement({ agreement }: Cell, island: IslandState, ratio: number, isAlone: boolean): void {
  if (ratio > agreement.ratio + SAME_RATIO) Object.assign(agreement, { ratio, reachedBy: 1 });
  else if (ratio < agreement.ratio - SAME_RATIO) return;
  else if (isAlone && island.countedAt !== agreement.ratio && !island.hadVisitors) agreement.reachedBy++;
  island.countedAt = agreement.ratio;
}

/** Notes whether many of an island's cases share the cell's record. */
export function notePlateau(cell: Cell, cases: readonly Case[]): void {
  const ratio = cell.record?.ratio ?? 0;
  const real = cases.filter(({ isEased }) => !isEased);
  if (real.filter((entry) => Math.abs(entry.ratio - ratio) < LEAST_RISE).length < LEAST_TIES) return;
  const plateau = cell.plateau && isOnPlateau(cell, ratio) ? cell.plateau : { ratio };
  for (const entry of real.filter(({ machines }) => cell.isAny || machines === cell.machines))
    if (entry.ratio < ratio - LEAST_RISE && entry.ratio > (plateau.nearest?.ratio ?? 0)) plateau.nearest = entry;
  cell.plateau = plateau;
}

export function isOnPlateau({ plateau }: Pick<Cell, 'plateau'>, ratio: number): boolean {
  return plateau !== undefined && Math.abs(plateau.ratio - ratio) < LEAST_RISE;
}

/** Gives a cell more room once its record has stood, and the record must then stand again. */
export function widenIfStood(cell: Cell): void {
  if (cell.isAny || cell.maxJobs === LIMITS.searchJobs || !hasStood(cell.worked, cell.maxJobs)) return;
  widen(cell, Math.min(LIMITS.searchJobs, cell.maxJobs + Math.ceil(WIDENING * firstMaxJobs({}, cell.machines))));
}

export function widen(cell: Cell, maxJobs: number): void {
  if (hasStood(cell.worked, cell.maxJobs)) cell.stoodAt = cell.maxJobs;
  countWork(cell, 0, true);
  cell.maxJobs = maxJobs;
}

/** How many independent searches reached a ratio. It may also have come from a proof or from the database. */
function reachedByIn(cell: Cell | undefined, best: number): number {
  const { ratio = 0, reachedBy = 0 } = cell?.agreement ?? {};
  return ratio > best - LEAST_RISE ? reachedBy : 0;
}

/** The jobs and machines up to which the cell looks settled on this finding, if it does. */
export function settledSpace(
  cell: Cell,
  finding: Finding,
  provedUpTo: number,
  plan: Pick<Plan, 'ownScale' | 'maxJobs'>,
): Space | undefined {
  const { machines, maxJobs, reached = 0 } = cell;
  const best = strengthOf(finding).toNumber();
  const { jobs, machines: used } = finding.instance;
  const isAsBad = reachedByIn(cell, best) > 0;
  if (cell.isAny) {
    // The larger counts have taken most of the work, so each must stand as if it were twice as large.
    const count = countsUpTo(reached).findLast((count) => hasStood(cell.worked, 2 * firstMaxJobs(plan, count)));
    const isSettled = isAsBad && count !== undefined && 2 * used <= count && !plan.ownScale;
    return isSettled ? { machines: count, maxJobs: firstMaxJobs(plan, count) } : undefined;
  }
  const stoodAt = isAsBad ? (hasStood(cell.worked, maxJobs) ? maxJobs : (cell.stoodAt ?? 0)) : 0;
  const covered = Math.max(Math.min(provedUpTo, maxJobs), plan.ownScale ? 0 : stoodAt);
  // A case that takes all the room may well be beaten with more, unless the user has ruled that out.
  const isEnough =
    plan.maxJobs === undefined ? covered >= firstMaxJobs(plan, machines) && covered > jobs.length : covered === maxJobs;
  return isEnough ? { machines, maxJobs: covered } : undefined;
}

export function convergenceOf(db: Database, run: RunRow<Plan>, finding: Finding, provedUpTo: number): Convergence {
  const best = strengthOf(finding).toNumber();
  const index = cellCovering(run.plan, finding.instance.machines);
  const cell = checkpointPart<Cell>(db, run.id, `cell/${index}`);
  const islands = cell?.agreement.islands ?? 1;
  const reachedBy = reachedByIn(cell, best);
  const reached = improvementsOf(db, run.id).find((rise) => rise.cell === index && rise.ratio > best - LEAST_RISE);
  const covers = (cell && settledSpace(cell, finding, provedUpTo, run.plan)) ?? null;
  const convergence = { islands, reachedBy, lastImproved: reached?.seconds ?? run.seconds, settled: !!covers, covers };
  return cell && isOnPlateau(cell, best)
    ? { ...convergence, plateau: { nearest: cell.plateau?.finding ?? null } }
    : convergence;
}
