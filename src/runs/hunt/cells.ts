import { RunError } from '../../core/errors.js';
import { type Finding, paramsKey, strengthOf } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import type { Database } from '../../store/database.js';
import { findingById } from '../../store/findings.js';
import { cellsOf, type RunPlan, type RunRow } from '../../store/runs.js';
import { gridPoints } from './grid.js';
import { firstMaxJobs, type Plan } from './plan.js';

/** A cell with fewer has had at most a few random starts, so its ratio says little about its worst case. */
export const LEAST_CANDIDATES = 1000;

export function isSearched({ candidates }: { candidates: number }): boolean {
  return candidates >= LEAST_CANDIDATES;
}

export interface SweepCell {
  params: Record<string, string>;
  /** With `anyMachines`, the count on which `best` lies. */
  machines: number;
  anyMachines?: true;
  best: Finding;
  /** False if the budget ended first. Then `best` is only the worst of the known instances, and the cell cannot win. */
  searched: boolean;
  /** The effort behind the cell: the largest instance tried, the candidates, and the seconds of one thread. */
  maxJobs: number;
  candidates: number;
  seconds: number;
  /** 0 on the grid as given, then 1, 2, ... for each refinement. */
  zoom: number;
  /** Whether `best` reaches the threshold, or null if there is none. */
  refuted: boolean | null;
}

/** A cell for which the budget ended before it had any result. */
export type UnscoredCell = Pick<SweepCell, 'params' | 'machines' | 'maxJobs' | 'zoom'>;

export function unscoredCells(db: Database, { id, plan }: RunRow<Plan>): UnscoredCell[] {
  // A cell of the grid has no row until its turn comes.
  const all: UnscoredCell[] = gridPoints(plan.params, plan.grid).flatMap((params) =>
    plan.machines.map((machines) => ({ params, machines, maxJobs: firstMaxJobs(plan, machines), zoom: 0 })),
  );
  const rows = cellsOf(db, id);
  for (const { cell, params, machines, maxJobs, zoom } of rows) all[cell] = { params, machines, maxJobs, zoom };
  const scored = new Set(rows.filter(({ finding }) => finding !== null).map(({ cell }) => cell));
  return all.filter((_, cell) => !scored.has(cell));
}

/** The cells of a run that have a result. */
export function resultCells(db: Database, { id, plan }: RunRow<RunPlan & { threshold?: string }>): SweepCell[] {
  return cellsOf(db, id).flatMap(({ cell: _, finding, ...cell }) => {
    if (finding === null) return [];
    const best = findingById(db, finding);
    const refuted = plan.threshold ? readBack(plan.threshold).le(strengthOf(best)) : null;
    return { ...cell, best, searched: isSearched(cell), refuted, ...(plan.anyMachines && { anyMachines: true }) };
  });
}

/** The choices that tie for best, of those that were searched on every number of machines. */
export function winnersOf(cells: readonly SweepCell[], machines: readonly number[]): SweepCell[] {
  const searched = cells.filter(isSearched);
  const counts = new Map<string, number>();
  for (const { params } of searched) counts.set(paramsKey(params), (counts.get(paramsKey(params)) ?? 0) + 1);
  const ranked = bestFirst(searched.filter(({ params }) => counts.get(paramsKey(params)) === machines.length));
  return ranked.filter(({ best }) => strengthOf(best).eq(strengthOf(ranked[0].best)));
}

/** The cell that stands for a run with results: its winner, or else the best of what little there is. */
export function bestLooking(cells: readonly SweepCell[]): SweepCell {
  const machines = [...new Set(cells.map((cell) => (cell.anyMachines ? 0 : cell.machines)))];
  return winnersOf(cells, machines)[0] ?? bestFirst(cells)[0];
}

/** Each choice at the count where it is worst. Of two that tie, the one that was searched for longer comes first. */
function bestFirst(cells: readonly SweepCell[]): SweepCell[] {
  const ranked = cells.toSorted(
    (a, b) => strengthOf(b.best).compare(strengthOf(a.best)) || a.candidates - b.candidates,
  );
  const worst = new Map<string, SweepCell>();
  for (const cell of ranked) if (!worst.has(paramsKey(cell.params))) worst.set(paramsKey(cell.params), cell);
  return [...worst.values()].reverse();
}

export function cellsWithResults(db: Database, run: RunRow): SweepCell[] {
  const cells = resultCells(db, run);
  if (cells.length > 0) return cells;
  throw new RunError(`run ${run.id} was stopped before its first result`);
}
