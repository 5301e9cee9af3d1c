import { type Finding, strengthOf } from '../../core/findings/finding.js';
import { LIMITS } from '../../core/limits.js';
import type { Space } from '../../engines/instance-search/admission.js';
import { SAME_RATIO } from '../../engines/instance-search/climb.js';
import { countsUpTo } from '../../engines/instance-search/counts.js';
import { loadCheckpoint } from '../../store/checkpoints.js';
import type { Database } from '../../store/database.js';
import { improvementsOf, type RunRow } from '../../store/runs.js';
import { cellCovering, firstMaxJobs, MANY_MACHINES, type Plan } from './plan.js';
import type { Cell, IslandState } from './state.js';

/** How settled a search looks. It is evidence, not proof. */
export interface Convergence {
  /** The independent searches. Islands that exchange instances count as one, and each that works alone as another. */
  islands: number;
  /** How many of them reached the best ratio by themselves. */
  reachedBy: number;
  /** When the best ratio last rose, in seconds of the run. */
  lastImproved: number;
  /** True if the ratio has stood for longer than a rise usually takes, or if a proof covers the search's jobs. */
  settled: boolean;
  /** If it is settled: on how many machines, or with `'any'` up to how many, and up to how many jobs. */
  covers: Space | null;
  /** Present if many different runs share the best ratio. `nearest` is the best finding below it, if there is one. */
  plateau?: { nearest: Finding | null };
}

/** Sharpening adds less than this to a ratio, and that is no discovery. */
export const LEAST_RISE = 1e-5;

/**
 * The work for which a ratio must stand, on up to two machines, on three, on four and on more. It is fitted to the
 * benchmarks' hard cases. A rule whose plateau had to be eased hides them for longer.
 */
const STANDING_WORK = { usual: [4e9, 5e9, 8e9, 8e9], eased: [3.5e9, 5e9, 5e9, 20e9] };
/** The share of that which is enough if independent searches agree, unless on a plateau that was eased: all reach that. */
const WITH_AGREEMENT = 0.5;
/** Each job beyond the default room multiplies it by this. */
const FOR_EACH_JOB = 1.3;
/** The factor by which the room for jobs grows. */
const WIDENING = 1.25;

export function countWork(cell: Cell, work: number, hasRisen: boolean): void {
  const { before, since } = cell.worked ?? { before: 0, since: 0 };
  cell.worked = hasRisen ? { before: before + since + work, since: 0 } : { before, since: since + work };
}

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

/** Notes what an island's stones show of a plateau. */
export function notePlateau(cell: Cell, { plateau, stones = [] }: IslandState): void {
  if (!plateau || stones[0]?.machines !== cell.machines) return;
  if (!cell.plateau || plateau.ratio > cell.plateau.ratio + LEAST_RISE) cell.plateau = { ...plateau };
  const known = cell.plateau;
  known.easing ??= plateau.easing;
  for (const stone of stones)
    if (!stone.isEased && stone.ratio < known.ratio - LEAST_RISE && stone.ratio > (known.nearest?.ratio ?? 0))
      known.nearest = stone;
}

export function isOnPlateau({ plateau }: Pick<Cell, 'plateau'>, ratio: number): boolean {
  return plateau !== undefined && Math.abs(plateau.ratio - ratio) < LEAST_RISE;
}

/** The work for which a ratio must stand on so many machines, with the cell's room for jobs. */
function standingWork(cell: Cell, machines: number, isAgreed: boolean): number {
  const usual = STANDING_WORK[cell.plateau?.easing ? 'eased' : 'usual'][Math.min(3, Math.max(0, machines - 2))];
  const forJobs = FOR_EACH_JOB ** (cell.maxJobs - firstMaxJobs({}, cell.machines));
  if (machines < MANY_MACHINES) return usual * forJobs * (isAgreed ? WITH_AGREEMENT : 1);
  // All islands agree on a small trap at once. A family may pass it only at the last count, and late.
  return isAgreed ? usual * (machines / 4) ** 2 * Math.max(1, forJobs) : Number.POSITIVE_INFINITY;
}

export function hasStood(cell: Cell, machines: number, ratio: number): boolean {
  const { plateau, worked } = cell;
  const reachedBy = reachedByIn(cell, ratio);
  const isAgreed = reachedBy > 1 && (machines >= MANY_MACHINES || !(plateau?.easing && isOnPlateau(cell, ratio)));
  return (
    reachedBy > 0 && !!worked && worked.since >= Math.max(standingWork(cell, machines, isAgreed), worked.before / 2)
  );
}

/** Gives a cell more room once its record has stood, and the record must then stand again. */
export function widenIfStood(cell: Cell): void {
  if (cell.isAny || cell.maxJobs === LIMITS.searchJobs || !hasStood(cell, cell.machines, cell.record?.ratio ?? 1))
    return;
  countWork(cell, 0, true);
  cell.stoodAt = cell.maxJobs;
  cell.maxJobs = Math.min(LIMITS.searchJobs, Math.ceil(WIDENING * cell.maxJobs));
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
  if (cell.isAny) {
    // Counts up to twice as large have taken half of the work.
    const count = countsUpTo(reached).findLast((count) => count >= MANY_MACHINES && hasStood(cell, 2 * count, best));
    const isSettled = count !== undefined && 2 * used <= count && !plan.ownScale;
    return isSettled ? { machines: count, maxJobs: firstMaxJobs(plan, count) } : undefined;
  }
  const isAsBad = reachedByIn(cell, best) > 0;
  const stoodAt = hasStood(cell, machines, best) ? maxJobs : isAsBad ? (cell.stoodAt ?? 0) : 0;
  const covered = Math.max(Math.min(provedUpTo, maxJobs), plan.ownScale ? 0 : stoodAt);
  // A case that takes all the room may well be beaten with more, unless the user has ruled that out.
  const isEnough =
    plan.maxJobs === undefined ? covered >= firstMaxJobs(plan, machines) && covered > jobs.length : covered === maxJobs;
  return isEnough ? { machines, maxJobs: covered } : undefined;
}

export function convergenceOf(db: Database, run: RunRow<Plan>, finding: Finding, provedUpTo: number): Convergence {
  const best = strengthOf(finding).toNumber();
  const index = cellCovering(run.plan, finding.instance.machines);
  const cell = loadCheckpoint(db, run.id).get(`cell/${index}`) as Cell | undefined;
  const islands = cell?.agreement?.islands ?? 1;
  const reachedBy = reachedByIn(cell, best);
  const reached = improvementsOf(db, run.id).find((rise) => rise.cell === index && rise.ratio > best - LEAST_RISE);
  const covers = (cell && settledSpace(cell, finding, provedUpTo, run.plan)) ?? null;
  const convergence = { islands, reachedBy, lastImproved: reached?.seconds ?? run.seconds, settled: !!covers, covers };
  return cell && isOnPlateau(cell, best)
    ? { ...convergence, plateau: { nearest: cell.plateau?.finding ?? null } }
    : convergence;
}
