import { InputError } from '../core/errors.js';
import { bestOnEach } from '../engines/game-rules/bound.js';
import { panelsOf } from '../formats/text/sweep-panels.js';
import type { DatabaseOptions } from '../runs/engine/options.js';
import { resultCells, unscoredCells } from '../runs/hunt/cells.js';
import { isHunt } from '../runs/hunt/plan.js';
import { isTuning } from '../runs/tune/plan.js';
import { tuneReportOf } from '../runs/tune/result.js';
import { listBounds } from '../store/bounds.js';
import { requireDatabase, withDatabase } from '../store/database.js';
import { recordFindings } from '../store/findings.js';
import { allGaps } from '../store/gaps.js';
import { longestProofs } from '../store/proofs.js';
import { improvementsOf, listRuns, runById } from '../store/runs.js';

export interface HeatMapOptions extends DatabaseOptions {
  /** The default is the latest sweep. */
  run?: number;
  /** The default is all of the sweep's machine counts, one below the other. */
  machines?: number;
}

/** One self-contained HTML page about a database. */
export async function report({ db }: DatabaseOptions = {}): Promise<string> {
  const { records, proofs, bounds, runs } = await withDatabase(requireDatabase(db), 'read', (database) =>
    // One transaction, so that a hunt under way cannot prune a finding between two queries.
    database.transaction(() => ({
      records: recordFindings(database),
      proofs: longestProofs(database),
      bounds: { gaps: allGaps(database), best: bestOnEach(listBounds(database)) },
      runs: listRuns(database).map((run) => {
        const cells = resultCells(database, run);
        const tuned = isTuning(run) && cells[0]?.searched ? tuneReportOf(database, run, cells) : undefined;
        const unscored = isHunt(run) ? unscoredCells(database, run).length : 0;
        return { run, cells, unscored, tuned, improvements: improvementsOf(database, run.id) };
      }),
    }))(),
  );
  return (await import('../formats/report/page.js')).reportPage(records, proofs, bounds, runs);
}

/** A sweep's heat map as SVG. */
export async function heatMap({ db, run, machines }: HeatMapOptions = {}): Promise<string> {
  const { plan, cells, shown } = await withDatabase(requireDatabase(db), 'read', (database) => {
    const sweep =
      run === undefined ? listRuns(database).find(({ plan }) => plan.kind === 'sweep') : runById(database, run);
    if (!sweep || !isHunt(sweep) || sweep.plan.kind !== 'sweep')
      throw new InputError(sweep ? `run ${run} is not a sweep` : 'the database holds no sweep');
    const cells = database.transaction(() => resultCells(database, sweep))();
    const shown = cells.filter((cell) => cell.machines === (machines ?? cell.machines));
    if (shown.length === 0)
      throw new InputError(`sweep ${sweep.id} has no results${machines ? ` on ${machines} machines` : ''}`);
    return { plan: sweep.plan, cells, shown };
  });
  const { heatMapSvg, lookOf } = await import('../formats/report/heat-map.js');
  return heatMapSvg(panelsOf(plan.grid, shown), lookOf(cells, plan, shown));
}
