import { RunError } from '../../core/errors.js';
import { type Finding, paramsKey, strengthOf } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import type { Database } from '../../store/database.js';
import { findingById } from '../../store/findings.js';
import { cellsOf, type RunPlan, type RunRow } from '../../store/runs.js';

export interface SweepCell {
  params: Record<string, string>;
  machines: number;
  best: Finding;
  /** The effort behind the cell: the largest instance tried, the candidates, and the seconds of one thread. */
  maxJobs: number;
  candidates: number;
  seconds: number;
  /** 0 on the grid as given, then 1, 2, ... for each refinement. */
  zoom: number;
  /** Whether `best` reaches the threshold, or null if there is none. */
  refuted: boolean | null;
}

/** The cells of a run that have a result. */
export function resultCells(db: Database, { id, plan }: RunRow<RunPlan & { threshold?: string }>): SweepCell[] {
  return cellsOf(db, id).flatMap(({ cell: _, finding, ...cell }) => {
    if (finding === null) return [];
    const best = findingById(db, finding);
    return { ...cell, best, refuted: plan.threshold ? readBack(plan.threshold).le(strengthOf(best)) : null };
  });
}

/** The parameters whose worst ratio over the machine counts is lowest, at the count where they are worst. */
export function bestLooking(cells: readonly SweepCell[]): SweepCell {
  const worstFirst = cells.toSorted(
    (a, b) => strengthOf(b.best).compare(strengthOf(a.best)) || a.candidates - b.candidates,
  );
  const worst = new Map<string, SweepCell>();
  for (const cell of worstFirst) if (!worst.has(paramsKey(cell.params))) worst.set(paramsKey(cell.params), cell);
  return [...worst.values()][worst.size - 1];
}

export function cellsWithResults(db: Database, run: RunRow): SweepCell[] {
  const cells = resultCells(db, run);
  if (cells.length > 0) return cells;
  throw new RunError(`run ${run.id} was stopped before its first result`);
}
