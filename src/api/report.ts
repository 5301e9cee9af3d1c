import { InputError } from '../core/errors.js';
import { panelsOf } from '../formats/text/sweep-panels.js';
import type { DatabaseOptions } from '../runs/engine/options.js';
import { resultCells } from '../runs/hunt/cells.js';
import { isHunt } from '../runs/hunt/plan.js';
import { WorstStored } from '../runs/worst-stored.js';
import { requireDatabase, withDatabase } from '../store/database.js';
import { listRuns, runById } from '../store/runs.js';

export interface HeatMapOptions extends DatabaseOptions {
  /** The default is the latest sweep. */
  run?: number;
  /** The default is all of the sweep's machine counts, one below the other. */
  machines?: number;
}

/** One self-contained HTML page about a database. */
export async function report({ db }: DatabaseOptions = {}): Promise<string> {
  const [{ contentsOf }, { reportPage }] = await Promise.all([
    import('./report-contents.js'),
    import('../formats/report/page.js'),
  ]);
  return reportPage(await withDatabase(requireDatabase(db), 'read', contentsOf));
}

/** A sweep's heat map as SVG. */
export async function heatMap({ db, run, machines }: HeatMapOptions = {}): Promise<string> {
  const { plan, cells, shown } = await withDatabase(requireDatabase(db), 'read', (database) => {
    const sweep =
      run === undefined ? listRuns(database).find(({ plan }) => plan.kind === 'sweep') : runById(database, run);
    if (!sweep || !isHunt(sweep) || sweep.plan.kind !== 'sweep')
      throw new InputError(sweep ? `run ${run} is not a sweep` : 'the database holds no sweep');
    const worst = new WorstStored(database);
    const cells = resultCells(database, sweep).map((cell) => worst.updated(cell));
    const shown = cells.filter((cell) => cell.machines === (machines ?? cell.machines));
    if (shown.length === 0)
      throw new InputError(`sweep ${sweep.id} has no results${machines ? ` on ${machines} machines` : ''}`);
    return { plan: sweep.plan, cells, shown };
  });
  const { heatMapSvg, lookOf } = await import('../formats/report/heat-map.js');
  return heatMapSvg(panelsOf(plan.grid, shown), lookOf(cells, plan, shown));
}
