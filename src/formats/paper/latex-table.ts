// Fits a table to one column of two, in the document's own type size. It tries, in this order:
//
// 1. Every cell on one line.
// 2. A formula on up to two lines, and a list on any number.
// 3. The widest formulas replaced by their names, and given beneath, where they have the whole line.
// 4. A float across both columns, if 3 would leave more names than formulas.
import type { Table } from './document.js';
import { pieceWidths, sum, widestPiece, widthOf } from './tex-width.js';

/** In em. A column of `article` with `twocolumn` has 22.95, and its whole line without that option 34.5. */
const COLUMN = 22;
const PAGE = 34;
const GAP = 0.8;
/** A longer table is cut into several, since one cannot break across pages. */
const MOST_LINES = 20;
const ALIGNMENTS = { left: 'l', centre: 'c', right: 'r' };

interface Cell {
  tex: string;
  /** Its width on one line, and the least to which it may be wrapped. */
  full: number;
  least: number;
  name?: string;
  /** The formula that `tex` now stands for. */
  definition?: string;
}

interface Layout {
  rows: Cell[][];
  room: number;
  /** Of each column, and whether that wraps it. */
  columns: { width: number; isWrapped: boolean }[];
}

function cellOf(tex: string, name?: string): Cell {
  const pieces = pieceWidths(tex);
  const full = sum(pieces);
  if (!name) return { tex, full, least: widestPiece(tex) };
  let [before, least] = [0, full];
  for (const piece of pieces) {
    before += piece;
    least = Math.min(least, Math.max(before, full - before));
  }
  return { tex, full, least, name };
}

/** Undefined if even the least widths are too much. */
function layOut({ columns }: Table, rows: Cell[][], room: number): Layout | undefined {
  const widest = (column: number, measure: 'full' | 'least'): number =>
    Math.max(widthOf(columns[column].heading), ...rows.map((cells) => cells[column][measure]));
  const widths = columns.map((_, column) => widest(column, 'least'));
  const wants = columns.map((_, column) => widest(column, 'full') - widths[column]);
  let spare = room - GAP * (columns.length - 1) - sum(widths);
  if (spare < 0) return undefined;
  const laid = widths.map((width) => ({ width, isWrapped: false }));
  // Those that want the least come first, so that few columns are wrapped.
  for (const column of [...columns.keys()].sort((a, b) => wants[a] - wants[b])) {
    const given = Math.min(wants[column], spare);
    laid[column] = { width: widths[column] + given, isWrapped: given < wants[column] };
    spare -= given;
  }
  return { rows, room, columns: laid };
}

function withNames(table: Table, given: Cell[][]): Layout {
  const rows = given.map((cells) => [...cells]);
  const places = rows.flatMap((cells) => cells.flatMap((cell, column) => (cell.name ? { cells, column, cell } : [])));
  let layout = layOut(table, rows, COLUMN);
  for (const { cells, column, cell } of places.sort((a, b) => b.cell.least - a.cell.least)) {
    if (layout) break;
    cells[column] = { ...cellOf(`$${cell.name}$`), definition: `$${cell.name} = ${cell.tex.slice(1)}` };
    layout = layOut(table, rows, COLUMN);
  }
  return layout ?? (layOut(table, rows, Number.POSITIVE_INFINITY) as Layout);
}

function linesIn(cells: readonly Cell[], { columns }: Layout): number {
  const beneath = cells.map(({ definition }) => (definition ? Math.ceil(widthOf(definition) / COLUMN) : 0));
  return Math.max(...cells.map(({ full }, column) => Math.ceil(full / columns[column].width - 1e-9))) + sum(beneath);
}

function partsOf(layout: Layout): Cell[][][] {
  const parts: Cell[][][] = [];
  // Parts of about equal length leave no row by itself.
  const total = sum(layout.rows.map((cells) => linesIn(cells, layout)));
  const even = total / Math.ceil(total / MOST_LINES);
  let lines = Number.POSITIVE_INFINITY;
  for (const cells of layout.rows) {
    const own = linesIn(cells, layout);
    if (lines >= even || lines + own > MOST_LINES) {
      parts.push([]);
      lines = 0;
    }
    parts[parts.length - 1].push(cells);
    lines += own;
  }
  return parts;
}

function wrapped(width: string): string {
  return `>{\\raggedright\\arraybackslash}p{${width}}`;
}

function tabularLines({ columns, comment }: Table, layout: Layout, rows: Cell[][]): string[] {
  const line = (cells: readonly string[]): string => `    ${cells.join(' & ')} \\\\`;
  const alignments = layout.columns.map(({ width, isWrapped }, column) =>
    isWrapped ? wrapped(`${(width / layout.room).toFixed(3)}\\linewidth`) : ALIGNMENTS[columns[column].align],
  );
  const body = rows.map((cells) => line(cells.map(({ tex }) => tex)));
  if (comment && rows.at(-1) === layout.rows.at(-1)) body[body.length - 1] += ` % ${comment.replace('ξ', '\\xi')}`;
  // They stand inside the tabular, so that it reads back when it is copied alone.
  const definitions = rows
    .flat()
    .flatMap(({ definition }) => definition ?? [])
    .map((definition) => line([`\\multicolumn{${columns.length}}{@{}${wrapped(`${COLUMN}em`)}@{}}{${definition}}`]));
  return [
    '  \\renewcommand{\\arraystretch}{1.35}\\setlength{\\tabcolsep}{4pt}',
    `  \\begin{tabular}{@{}${alignments.join('')}@{}}`,
    '    \\toprule',
    line(columns.map(({ heading }) => heading)),
    '    \\midrule',
    ...body,
    ...(definitions.length ? ['    \\midrule', ...definitions] : []),
    '    \\bottomrule',
    '  \\end{tabular}',
  ];
}

/** For a float, `owner` refers to the statement that the table belongs to, and `label` is its own. */
export function tableLines(table: Table, owner: string, label: string): string[] {
  const rows = table.rows.map((cells, row) => cells.map((tex, column) => cellOf(tex, table.nameOf?.(row, column))));
  const narrow = withNames(table, rows);
  const count = (key: 'name' | 'definition'): number => narrow.rows.flat().filter((cell) => cell[key]).length;
  const wide = count('definition') > count('name') ? layOut(table, rows, PAGE) : undefined;
  if (!wide || partsOf(wide).length > 1)
    return partsOf(narrow).flatMap((part) => [
      '\\begin{center}',
      ...tabularLines(table, narrow, part),
      '\\end{center}',
    ]);
  return [
    `(See Table~\\ref{${label}}.)`,
    '\\begin{table*}\\centering',
    `  \\caption{${table.title} of ${owner}.}\\label{${label}}\\normalsize`,
    ...tabularLines(table, wide, rows),
    '\\end{table*}',
  ];
}
