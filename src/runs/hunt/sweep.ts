// A sweep: a hunt on each cell of a grid, under one budget. See kind.ts, and grid.ts for the cells.

import { type ExactNumber, exactNumber, paramsKey } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import type { Database } from '../../store/database.js';
import { cellsOf, type RunRow } from '../../store/runs.js';
import { basicsOfOutcome, type Outcome, type RunKind } from '../engine/kind.js';
import type { MachineCounts, SearchOptions } from '../engine/options.js';
import { type ByMachines, byMachinesOf } from './by-machines.js';
import { cellsWithResults, type SweepCell, type UnscoredCell, unscoredCells, winnersOf } from './cells.js';
import { Hunt } from './hunt.js';
import type { Axis, Plan } from './plan.js';
import { planHunt } from './planning.js';

export interface SweepOptions extends SearchOptions {
  machines?: MachineCounts;
  /** One or two of `'alpha=0.1:0.3:0.05'` or `'alpha=0.1,0.2,1/3'`. */
  grid: readonly string[];
  /** How many times to halve the step around the best cell. */
  refine?: number;
  threshold?: string | number;
}

export interface SweepResult extends Outcome, ByMachines {
  grid: Axis[];
  threshold: ExactNumber | null;
  cells: SweepCell[];
  /** The rest of the grid, for which the budget ended before there was any result. */
  unscored: UnscoredCell[];
  /** The parameters whose worst ratio is lowest, of those that were searched on all machine counts. Null if none was. */
  best: SweepCell | null;
  /** Present if the policy has a time scale of its own, so that the search has tried it at one scale only. */
  ownScale?: true;
}

export const KIND: RunKind<SweepOptions, Plan, SweepResult> = {
  plan(options, loadPolicy) {
    const { machines, threshold, grid, refine } = options;
    return planHunt({ kind: 'sweep', machines, threshold, grid, refine }, options, loadPolicy);
  },
  workOf: (run) => new Hunt(run),
  resultOf: sweepOutcomeOf,
};

function sweepOutcomeOf(db: Database, run: RunRow<Plan>): SweepResult {
  const { grid, threshold, machines, ownScale } = run.plan;
  const cells = cellsWithResults(db, run);
  const best = winnersOf(cells, machines)[0] ?? null;
  const row = best && cellsOf(db, run.id).find(({ params }) => paramsKey(params) === paramsKey(best.params));
  return {
    ...basicsOfOutcome(run),
    grid,
    threshold: threshold === undefined ? null : exactNumber(readBack(threshold)),
    cells,
    unscored: unscoredCells(db, run),
    best,
    ...(row && best.anyMachines && byMachinesOf(db, run.id, row.cell, best.best)),
    ...(ownScale && { ownScale }),
  };
}
