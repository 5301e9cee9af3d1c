import { strengthOf } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import type { SweepCell, UnscoredCell } from '../../runs/hunt/cells.js';
import { coordinatesOf } from '../../runs/hunt/grid.js';
import type { Axis } from '../../runs/hunt/plan.js';
import type { SweepResult } from '../../runs/hunt/sweep.js';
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
  return (
    (machines === 'any' ? 'any number of machines' : counted(machines, 'machine')) +
    (zoom ? `, refinement ${zoom}` : '')
  );
}

export function sweepTables(
  grid: readonly Axis[],
  cells: readonly SweepCell[],
  winners: readonly SweepCell[],
  { width, verbose }: Screen,
): string {
  const ratio = (cell: SweepCell): string =>
    `${truncated(strengthOf(cell.best), 4)}${cell.searched ? '' : '?'}${cell.refuted ? '!' : ''}${winners.includes(cell) ? '*' : ''}`;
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

export function unsearchedText(cells: readonly SweepCell[], unscored: number): string | undefined {
  const scored = cells.filter((cell) => !cell.searched).length;
  if (scored + unscored === 0) return undefined;
  return (
    `Not searched (?): ${(scored + unscored).toLocaleString('en')} of ${counted(cells.length + unscored, 'cell')}. ` +
    `Such a cell cannot win, and shows only its ratio on known instances.` +
    (unscored > 0 ? ` The budget ended before ${counted(unscored, 'cell')} had even that.` : '')
  );
}

export function tieText(winners: readonly SweepCell[]): string | undefined {
  if (winners.length < 2) return undefined;
  return `It is a tie: ${winners.length} choices have exactly this ratio, and each is starred.`;
}

export const NO_WINNER =
  'There is no winner: the budget ended before any choice was searched on every number of machines.';

const CSV_HEADINGS = 'machines ratio ratio_exact jobs refuted candidates seconds max_jobs zoom finding searched';

/** One row for each cell of the grid, in its order. */
export function sweepCsv({ grid, cells, unscored }: Pick<SweepResult, 'grid' | 'cells' | 'unscored'>): string {
  const names = Object.keys(cells[0].params);
  const rows: (UnscoredCell & Partial<SweepCell>)[] = [...cells, ...unscored];
  const along = (a: UnscoredCell, b: UnscoredCell): number =>
    grid.reduce((order, { name }) => order || coordinatesOf(a.params)[name] - coordinatesOf(b.params)[name], 0);
  rows.sort((a, b) => a.zoom - b.zoom || along(a, b) || a.machines - b.machines);
  return toCsvTable([
    [...names, ...CSV_HEADINGS.split(' ')],
    ...rows.map(({ params, machines, best, refuted, candidates = 0, seconds = 0, maxJobs, zoom, searched = false }) => [
      ...names
        .map((name) => axisLabel(params[name]))
        .map((label) => (Number.isNaN(Number(label)) ? label : Number(label))),
      machines,
      ...(best ? [strengthOf(best).toNumber(), String(strengthOf(best)), best.instance.jobs.length] : ['', '', '']),
      String(refuted ?? ''),
      candidates,
      Number(seconds.toFixed(2)),
      maxJobs,
      zoom,
      best?.id ?? '',
      String(searched),
    ]),
  ]);
}
