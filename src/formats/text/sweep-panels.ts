import { readBack } from '../../core/numbers/parse.js';
import type { SweepCell } from '../../runs/hunt/cells.js';
import { ascending } from '../../runs/hunt/grid.js';
import type { Axis } from '../../runs/hunt/plan.js';

/** A rectangle of cells for one machine count at one zoom. */
export interface Panel {
  machines: number | 'any';
  zoom: number;
  /** The first swept parameter runs across. Without a second, there is one nameless row. */
  across: Axis;
  down: Axis;
  cellAt(column: number, row: number): SweepCell | undefined;
}

export function panelsOf(grid: readonly Axis[], cells: readonly SweepCell[]): Panel[] {
  const countOf = (cell: SweepCell): Panel['machines'] => (cell.anyMachines ? 'any' : cell.machines);
  const kinds = new Map(
    cells.map((cell) => [`${cell.zoom} ${countOf(cell)}`, { machines: countOf(cell), zoom: cell.zoom }]),
  );
  return [...kinds.values()].map(({ machines, zoom }) => {
    const shown = cells.filter((cell) => countOf(cell) === machines && cell.zoom <= zoom);
    const [across, down = { name: '', values: [''] }] = grid.map(({ name, values }) => {
      if (zoom === 0) return { name, values };
      const own = ascending(shown.filter((cell) => cell.zoom === zoom).map((cell) => readBack(cell.params[name]))).map(
        readBack,
      );
      const within = shown
        .map((cell) => readBack(cell.params[name]))
        .filter((value) => own[0].le(value) && value.le(own[own.length - 1]));
      return { name, values: ascending(within) };
    });
    const byPlace = new Map(shown.map((cell) => [`${cell.params[across.name]} ${cell.params[down.name] ?? ''}`, cell]));
    return {
      machines,
      zoom,
      across,
      down,
      cellAt: (column, row) => byPlace.get(`${across.values[column]} ${down.values[row]}`),
    };
  });
}
