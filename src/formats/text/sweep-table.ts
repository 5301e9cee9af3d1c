import { strengthOf } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import type { SweepCell } from '../../runs/hunt/cells.js';
import type { Axis } from '../../runs/hunt/plan.js';
import { columns } from './columns.js';
import { toCsvTable } from './csv.js';
import { compact, counted, truncated } from './notation.js';
import { type Panel, panelsOf } from './sweep-panels.js';
import type { Screen } from './wrap.js';

/** A parameter value as a decimal where that is exact and short. */
export function axisLabel(value: string): string {
  if (value === '') return '';
  const decimal = String(Number(readBack(value).toNumber().toPrecision(6)));
  return readBack(decimal).eq(readBack(value)) ? decimal : value;
}

export function panelTitle({ machines, zoom }: Panel): string {
  return counted(machines, 'machine') + (zoom ? `, refinement ${zoom}` : '');
}

export function sweepTables(
  grid: readonly Axis[],
  cells: readonly SweepCell[],
  best: SweepCell,
  { width, verbose }: Screen,
): string {
  const ratio = (cell: SweepCell): string =>
    `${truncated(strengthOf(cell.best), 4)}${cell.refuted ? '!' : ''}${cell === best ? '*' : ''}`;
  const table = (panel: Panel, title: string, text: (cell: SweepCell) => string): string => {
    const { across, down, cellAt } = panel;
    const rows = down.values.map((value, row) => [
      axisLabel(value),
      ...across.values.map((_, column) => cellAt(column, row)).map((cell) => (cell ? text(cell) : '-')),
    ]);
    const corner = down.name ? `${down.name} \\ ${across.name}` : across.name;
    return `${title}, ${panelTitle(panel)}\n${columns([[corner, ...across.values.map(axisLabel)], ...rows], width, '  ')}`;
  };
  return panelsOf(grid, cells)
    .flatMap((panel) => [
      table(panel, 'Worst ratio found', ratio),
      ...(verbose ? [table(panel, 'Candidates tried', (cell) => compact(cell.candidates))] : []),
    ])
    .join('\n\n');
}

export function sweepCsv(cells: readonly SweepCell[]): string {
  const names = Object.keys(cells[0].params);
  return toCsvTable([
    [
      ...names,
      'machines',
      'ratio',
      'ratio_exact',
      'jobs',
      'refuted',
      'candidates',
      'seconds',
      'max_jobs',
      'zoom',
      'finding',
    ],
    ...cells.map(({ params, machines, best, refuted, candidates, seconds, maxJobs, zoom }) => [
      ...names
        .map((name) => axisLabel(params[name]))
        .map((label) => (Number.isNaN(Number(label)) ? label : Number(label))),
      machines,
      strengthOf(best).toNumber(),
      String(strengthOf(best)),
      best.instance.jobs.length,
      String(refuted ?? ''),
      candidates,
      Number(seconds.toFixed(2)),
      maxJobs,
      zoom,
      best.id,
    ]),
  ]);
}
