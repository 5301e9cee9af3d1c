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

/** The best of the choices that were searched on every number of machines, if there is one. */
export function winnerOf(cells: readonly SweepCell[], machines: readonly number[]): SweepCell | undefined {
  const searched = cells.filter(isSearched);
  const counts = new Map<string, number>();
  for (const { params } of searched) counts.set(paramsKey(params), (counts.get(paramsKey(params)) ?? 0) + 1);
  return leastWorst(searched.filter(({ params }) => counts.get(paramsKey(params)) === machines.length));
}

/** The cell that stands for a run with results: its winner, or else the best of what little there is. */
export function bestLooking(cells: readonly SweepCell[]): SweepCell {
  const machines = [...new Set(cells.map((cell) => (cell.anyMachines ? 0 : cell.machines)))];
  return winnerOf(cells, machines) ?? (leastWorst(cells) as SweepCell);
}

/** The parameters whose worst ratio over the machine counts is lowest, at the count where they are worst. */
function leastWorst(cells: readonly SweepCell[]): SweepCell | undefined {
  const ranked = cells.toSorted(
    (a, b) => strengthOf(b.best).compare(strengthOf(a.best)) || a.candidates - b.candidates,
  );
  const worst = new Map<string, SweepCell>();
  for (const cell of ranked) if (!worst.has(paramsKey(cell.params))) worst.set(paramsKey(cell.params), cell);
  return [...worst.values()].at(-1);
}

export function cellsWithResults(db: Database, run: RunRow): SweepCell[] {
  const cells = resultCells(db, run);
  if (cells.length > 0) return cells;
  throw new RunError(`run ${run.id} was stopped before its first result`);
}
