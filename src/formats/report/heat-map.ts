import * as Plot from '@observablehq/plot';
import { paramsKey, strengthOf } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import { describeParams } from '../../core/policies/target.js';
import { type SweepCell, winnersOf } from '../../runs/hunt/cells.js';
import type { Plan } from '../../runs/hunt/plan.js';
import { compact, duration, truncated } from '../text/notation.js';
import type { Panel } from '../text/sweep-panels.js';
import { axisLabel, panelTitle } from '../text/sweep-table.js';
import { draw, LANDMARKS, PLOT_WIDTH } from './plotting.js';

const MARGINS = { marginLeft: 62, marginRight: 8, marginTop: 26, marginBottom: 42 };
const LEGEND_HEIGHT = 64;
const MOST_LABELLED_COLUMNS = 10;
const MOST_TICKS = 9;
const NOT_SEARCHED = '#d4d4d4';
const BEST_MARK = { symbol: 'star', r: 3.2, fill: '#0b57a4', pointerEvents: 'none' } as const;

interface Tile {
  column: number;
  row: number;
  ratio: number;
  cell: SweepCell;
}

/** What the maps of one sweep have in common. */
export interface Look {
  /** The ratios at the two ends of the scale of colours. */
  domain: number[];
  boundaries: readonly { exact: string; label: string; dash?: string }[];
  /** The keys of the choices that look best. */
  best: ReadonlySet<string>;
}

/** The scale of colours spans `peers`, the cells of all the maps that are to be compared. */
export function lookOf(cells: readonly SweepCell[], { threshold, machines }: Plan, peers = cells): Look {
  const searched = peers.filter((cell) => cell.searched);
  const ratios = (searched.length > 0 ? searched : peers)
    .map((cell) => strengthOf(cell.best).toNumber())
    .sort((a, b) => a - b);
  return {
    domain: [ratios[0], Math.max(ratios[ratios.length - 1], ratios[0] + 1e-3)],
    boundaries: threshold ? [{ exact: threshold, label: shortLabel(threshold) }] : LANDMARKS,
    best: new Set(winnersOf(cells, machines).map(({ params }) => paramsKey(params))),
  };
}

function shortLabel(value: string): string {
  const label = axisLabel(value);
  return label.length > 7 ? `≈${readBack(value).toNumber().toPrecision(4)}` : label;
}

export function describeCell({ params, best, searched, candidates, seconds }: SweepCell): string {
  const effort = searched
    ? `after ${compact(candidates)} candidates in ${duration(seconds)}`
    : 'on known instances, not searched';
  return `${describeParams(params)}: ${truncated(strengthOf(best), 6)} ${effort}`;
}

/** The edges between a cell that reaches the ratio and a neighbour that does not. Nothing is interpolated. */
function boundary(
  panel: Panel,
  tiles: readonly Tile[],
  exact: string,
): { x1: number; y1: number; x2: number; y2: number }[] {
  const reaches = (cell: SweepCell): boolean => readBack(exact).le(strengthOf(cell.best));
  return tiles.flatMap(({ column, row, cell }) =>
    [
      [1, 0],
      [0, 1],
    ].flatMap(([right, up]) => {
      const neighbour = panel.cellAt(column + right, row + up);
      if (!neighbour || reaches(neighbour) === reaches(cell)) return [];
      // A cell that was not searched may well reach the ratio too.
      if (!(reaches(cell) ? neighbour : cell).searched) return [];
      return { x1: column + 0.5 - up, y1: row + 0.5 - right, x2: column + 0.5, y2: row + 0.5 };
    }),
  );
}

function axis(name: string, values: readonly string[]): Plot.ScaleOptions {
  const every = Math.ceil(values.length / MOST_TICKS);
  const ticks = values.flatMap((value, index) => (value && index % every === 0 ? [index] : []));
  const tickFormat = (index: number): string => shortLabel(values[index]);
  return {
    domain: [-0.5, values.length - 0.5],
    ticks,
    tickFormat,
    tickSize: 3,
    label: name || null,
    labelAnchor: 'center',
    labelArrow: 'none',
  };
}

function legend(color: Plot.ScaleOptions, { domain: [low, high], boundaries }: Look): Element {
  const steps = Array.from({ length: 40 }, (_, index) => low + ((high - low) * index) / 40);
  const keys = boundaries.map(({ label, dash }, index) => {
    const start = low + (high - low) * 0.38 * index;
    return [
      Plot.link([0], {
        x1: start,
        x2: start + 0.08 * (high - low),
        y1: 2,
        y2: 2,
        strokeWidth: 2.2,
        strokeDasharray: dash,
      }),
      Plot.text([`${label} boundary`], { x: start + 0.1 * (high - low), y: 2, textAnchor: 'start' }),
    ];
  });
  return draw({
    ...MARGINS,
    marginRight: 24,
    marginTop: 4,
    marginBottom: 22,
    height: LEGEND_HEIGHT,
    color,
    x: { domain: [low, high], ticks: 5, label: null },
    y: { domain: [0, 2.6], axis: null },
    marks: [
      Plot.rect(steps, {
        x1: (step) => step,
        x2: (step) => step + (high - low) / 39.5,
        y1: 0,
        y2: 0.9,
        fill: (step) => step,
      }),
      Plot.text(['ratio'], { x: low, y: 0.45, textAnchor: 'end', dx: -8 }),
      keys,
      Plot.dot([0], { x: low + 0.79 * (high - low), y: 2, ...BEST_MARK }),
      Plot.text(['looks best'], { x: low + 0.82 * (high - low), y: 2, textAnchor: 'start' }),
    ],
  });
}

/** An interactive map makes each cell a button that names its finding. */
function drawPanel(panel: Panel, look: Look, interactive: boolean): { markup: string; height: number } {
  const { across, down } = panel;
  const tiles = down.values.flatMap((_, row) =>
    across.values.flatMap((_value, column): Tile[] => {
      const cell = panel.cellAt(column, row);
      return cell ? [{ column, row, cell, ratio: strengthOf(cell.best).toNumber() }] : [];
    }),
  );
  // A refinement's map has gaps by design.
  const expected = panel.zoom > 0 ? tiles.length : across.values.length * down.values.length;
  const isComplete = tiles.filter(({ cell }) => cell.searched).length === expected;
  const isLabelled = across.values.length <= MOST_LABELLED_COLUMNS && down.values.length <= 25;
  // The scheme darkens steadily, so it survives greyscale, and stops while black text is still legible on it.
  const color: Plot.ScaleOptions = { type: 'linear', scheme: 'ylorrd', range: [0, 0.68], domain: look.domain };
  const colorOf = Plot.scale({ color }).apply;
  const height = MARGINS.marginTop + MARGINS.marginBottom + Math.min(370, 38 * down.values.length);
  const edges = {
    x1: (t: Tile) => t.column - 0.5,
    x2: (t: Tile) => t.column + 0.5,
    y1: (t: Tile) => t.row - 0.5,
    y2: (t: Tile) => t.row + 0.5,
  };
  const map = draw({
    ...MARGINS,
    height,
    x: axis(across.name, across.values),
    y: axis(down.name, down.values),
    marks: [
      Plot.text([`Worst ratio found, ${panelTitle(panel)}${isComplete ? '' : ' (grey: not searched)'}`], {
        frameAnchor: 'top',
        dy: -20,
        fontWeight: 'bold',
      }),
      // A cell without a result has no tile, and shows this.
      Plot.frame({ stroke: null, fill: panel.zoom === 0 && !isComplete ? NOT_SEARCHED : 'none' }),
      Plot.rect(tiles, {
        ...edges,
        fill: (tile: Tile) => (tile.cell.searched ? colorOf(tile.ratio) : NOT_SEARCHED),
        inset: 0.3,
        className: 'tiles',
        title: (tile: Tile) => describeCell(tile.cell),
      }),
      Plot.text(isLabelled ? tiles : [], {
        x: 'column',
        y: 'row',
        text: (tile: Tile) => truncated(strengthOf(tile.cell.best), across.values.length > 6 ? 3 : 4),
        pointerEvents: 'none',
        ariaHidden: 'true',
      }),
      Plot.dot(
        tiles.filter(({ cell }) => look.best.has(paramsKey(cell.params))),
        {
          x: 'column',
          y: (tile: Tile) => tile.row + (isLabelled ? 0.32 : 0),
          ...BEST_MARK,
          ariaDescription: 'looks best',
        },
      ),
      look.boundaries.map(({ exact, label, dash }) =>
        Plot.link(boundary(panel, tiles, exact), {
          x1: 'x1',
          y1: 'y1',
          x2: 'x2',
          y2: 'y2',
          strokeWidth: 2.2,
          strokeDasharray: dash,
          pointerEvents: 'none',
          ariaDescription: `${label} boundary`,
        }),
      ),
    ],
  });
  for (const [index, rect] of interactive ? [...map.querySelectorAll('.tiles rect')].entries() : []) {
    const { column, row, cell } = tiles[index];
    const attributes = {
      role: 'button',
      tabindex: index ? -1 : 0,
      'data-finding': cell.best.id,
      'data-place': `${column} ${row}`,
    };
    for (const [name, value] of Object.entries(attributes)) rect.setAttribute(name, String(value));
  }
  return {
    markup: `${map.outerHTML}<g transform="translate(0 ${height})">${legend(color, look).outerHTML}</g>`,
    height: height + LEGEND_HEIGHT,
  };
}

/** The panels one below the other, as one SVG document. */
export function heatMapSvg(panels: readonly Panel[], look: Look, interactive = false): string {
  let top = 0;
  const groups = panels.map((panel) => {
    const { markup, height } = drawPanel(panel, look, interactive);
    top += height;
    return `<g transform="translate(0 ${top - height})">${markup}</g>`;
  });
  const size = `width="${PLOT_WIDTH}" height="${top}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${PLOT_WIDTH} ${top}" color="#000"><rect ${size} fill="#fff"/>${groups.join('')}</svg>\n`;
}
