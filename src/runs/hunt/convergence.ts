import { type Finding, strengthOf } from '../../core/findings/finding.js';
import { SAME_RATIO } from '../../engines/instance-search/climb.js';
import { loadCheckpoint } from '../../store/checkpoints.js';
import type { Database } from '../../store/database.js';
import { improvementsOf, type RunRow } from '../../store/runs.js';
import { defaultMaxJobs, type Plan } from './plan.js';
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

export function hasStood({ machines, maxJobs, plateau, worked }: Cell, ratio: number, reachedBy: number): boolean {
  const isAgreed = reachedBy > 1 && !(plateau?.easing && isOnPlateau({ plateau }, ratio));
  const usual = STANDING_WORK[plateau?.easing ? 'eased' : 'usual'][Math.min(3, Math.max(0, machines - 2))];
  const needed = usual * (isAgreed ? WITH_AGREEMENT : 1) * FOR_EACH_JOB ** (maxJobs - defaultMaxJobs(machines));
  return worked !== undefined && worked.since >= Math.max(needed, worked.before / 2);
}

/** How many independent searches reached a ratio. It may also have come from a proof or from the database. */
function reachedByIn(cell: Cell | undefined, best: number): number {
  const { ratio = 0, reachedBy = 0 } = cell?.agreement ?? {};
  return ratio > best - LEAST_RISE ? reachedBy : 0;
}

export function isSettled(cell: Cell, best: number, provedUpTo: number, { ownScale }: Pick<Plan, 'ownScale'>): boolean {
  const reachedBy = reachedByIn(cell, best);
  return provedUpTo >= cell.maxJobs || (!ownScale && reachedBy > 0 && hasStood(cell, best, reachedBy));
}

export function convergenceOf(db: Database, run: RunRow<Plan>, finding: Finding, provedUpTo: number): Convergence {
  const best = strengthOf(finding).toNumber();
  const index = run.plan.machines.indexOf(finding.instance.machines);
  const cell = loadCheckpoint(db, run.id).get(`cell/${index}`) as Cell | undefined;
  const islands = cell?.agreement?.islands ?? 1;
  const reachedBy = reachedByIn(cell, best);
  const reached = improvementsOf(db, run.id).find((rise) => rise.cell === index && rise.ratio > best - LEAST_RISE);
  const settled = !!cell && isSettled(cell, best, provedUpTo, run.plan);
  const convergence = { islands, reachedBy, lastImproved: reached?.seconds ?? run.seconds, settled };
  return cell && isOnPlateau(cell, best)
    ? { ...convergence, plateau: { nearest: cell.plateau?.finding ?? null } }
    : convergence;
}
