import { InputError, quoted } from '../../../core/errors.js';
import { type ColumnChoice, isColumnFor } from './columns.js';
import { topOf } from './header.js';
import { plainMaths } from './maths.js';
import { roleOf } from './names.js';
import { cellsOf, DELIMITERS, type Delimiter, type Grid, isNumeric, splitRows, type TableRow } from './rows.js';
import { MACHINES_LINE } from './statements.js';

const LIST = /^\s*(\p{L}[^:=,;|\t]{0,40}?)\s*(?:[:=]|<-)\s*(?:c?[[({](.*)[\])}]|(\S.*?))[,;]?\s*$/u;
const MOST_ROWS = 200;

function isValue(cell: string): boolean {
  return isNumeric(plainMaths(cell).replace(/[ξε]/g, '1').replaceAll('−', '-'));
}

/** Makes a row of `p = [9, 8, 8]` or `p: 9, 8, 8`. */
function listAsRow(line: string, index: number): string {
  const [, name, bracketed, bare] = (/^[^:=<]{1,50}(=|:|<-)/.test(line) && LIST.exec(line.trim())) || [];
  if (!name || !/^\W*\w/.test(bracketed ?? bare) || /^[,;|]/.test(bare ?? '')) return line;
  if (/^\d+,\d+$/.test(bare ?? '') && roleOf(name))
    throw new InputError(`line ${index + 1}: ${quoted(bare)} may be one number or two; add a space, or write a point`);
  const items = bracketed ?? bare;
  const gap = items.includes(';') ? ';' : /,\s|^\S*$/.test(items) ? ',' : /\s+/;
  return [name, ...items.split(gap)].join('\t');
}

/** Between single spaces, the words before the first number are one name. */
function named({ line, cells }: TableRow, delimiter: Delimiter): TableRow {
  const filled = cells.slice(delimiter === '|' && !cells[0] ? 1 : 0, cells.findLastIndex(Boolean) + 1);
  const words = delimiter === ' ' ? filled.findIndex((cell) => isValue(cell) && !/^\(\D/.test(cell)) : 1;
  return { line, cells: words > 1 ? [filled.slice(0, words).join(' '), ...filled.slice(words)] : filled };
}

/** A table with a row of releases and a row of sizes, turned upright. Returns undefined for any other. */
export function sidewaysGrid(page: readonly string[], choice: ColumnChoice): Grid | undefined {
  const filled = page.filter((line) => line.trim());
  const isSize = (name: string): boolean => isColumnFor('size', [name], choice);
  const isHeader = (cells: string[]): boolean => cells.length > 1 && cells.some(isSize) && !cells.some(isValue);
  const hasHeader = (line: string): boolean =>
    !/\d|^\s*[#%]/.test(line) && DELIMITERS.some((delimiter) => isHeader(cellsOf(line, delimiter)));
  const isPlaced = [choice.sizeColumn, choice.releaseColumn].some((picked) => /^\d+$/.test(String(picked)));
  if (filled.length > MOST_ROWS || isPlaced || topOf(filled).some(hasHeader)) return undefined;
  const lines = page.map((line, index) => (MACHINES_LINE.test(line.slice(0, 200)) ? '' : listAsRow(line, index)));
  for (const delimiter of DELIMITERS) {
    const rows = rowsOf(lines, delimiter);
    const sizes = rows.find(({ cells }) => cells.length > 1 && isSize(cells[0]) && cells.slice(1).every(isValue));
    if (!sizes || (delimiter.startsWith(' ') && sizes.cells.some((cell) => /,$|\d\s+\d/.test(cell)))) continue;
    // Jobs may be called P, Q and R.
    if (sizes.cells[0] === 'P' && rows.some(({ cells }) => /^[OQS]$/.test(cells[0]))) return undefined;
    return upright(rows, sizes, delimiter);
  }
  return undefined;
}

function rowsOf(lines: readonly string[], delimiter: Delimiter): TableRow[] {
  try {
    return splitRows(lines, delimiter, 1, MOST_ROWS).map((row) => named(row, delimiter));
  } catch {
    // Quotation marks that do not pair up under one delimiter may do so under the next.
    return [];
  }
}

function upright(rows: readonly TableRow[], sizes: TableRow, delimiter: Delimiter): Grid {
  const width = sizes.cells.length;
  const isData = ({ cells }: TableRow): boolean =>
    /^(release|size|count)$/.test(roleOf(cells[0]) ?? '') ||
    (cells.length > 2 && /^\p{L}+$/u.test(cells[0]) && cells.slice(1).every(isValue));
  const first = Math.min(sizes.line, rows.find(isData)?.line ?? sizes.line);
  const uneven = rows.find(({ line, cells }) => line >= first && cells.length !== width);
  if (uneven)
    throw new InputError(
      `line ${uneven.line}: it has ${uneven.cells.length - 1} values, but there are ${width - 1} sizes on line ${sizes.line}`,
    );
  const kept = rows.filter(({ cells }) => cells.length === width);
  const column = (place: number): string[] => kept.map(({ cells }) => cells[place]);
  return {
    start: sizes.line,
    delimiter,
    names: column(0),
    rows: sizes.cells.slice(1).map((_, job) => ({ line: sizes.line, column: job + 2, cells: column(job + 1) })),
  };
}
