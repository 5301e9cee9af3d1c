import { InputError, quoted } from '../../../core/errors.js';
import type { Line } from '../source.js';
import { SPACED_THOUSANDS } from './cell-numbers.js';
import { type ColumnChoice, isColumnFor } from './columns.js';
import { topOf } from './header.js';
import { plainMaths } from './maths.js';
import { LAYOUT_ADVICE, roleOf } from './names.js';
import {
  COMMENT_MARK,
  cellsOf,
  DELIMITERS,
  type Delimiter,
  type Grid,
  isNumeric,
  type Row,
  splitRows,
} from './rows.js';
import { machinesIn } from './statements.js';

const LIST = /^\s*(\p{L}[^:=,;|\t]{0,40}?)\s*(?:[:=]|<-)\s*(?:c?[[({](.*)[\])}]|(\S.*?))[,;]?\s*$/u;
const MOST_ROWS = 200;

function isValue(cell: string): boolean {
  return isNumeric(plainMaths(cell).replace(/[ξε]/g, '1').replaceAll('−', '-'));
}

/** Makes a row of `p = [9, 8, 8]` or `p: 9, 8, 8`. */
function listAsRow({ number, text }: Line): string {
  const [, name, bracketed, bare] = (/^[^:=<]{1,50}(=|:|<-)/.test(text) && LIST.exec(text.trim())) || [];
  if (!name || !/^\W*\w/.test(bracketed ?? bare) || /^[,;|]/.test(bare ?? '')) return text;
  if (/^\d+,\d+$/.test(bare ?? '') && roleOf(name))
    throw new InputError(`line ${number}: ${quoted(bare)} may be one number or two; add a space, or write a point`);
  const items = bracketed ?? bare;
  const gap = items.includes(';') ? ';' : /,\s|^\S*$/.test(items) ? ',' : /\s+/;
  return [name, ...items.split(gap)].join('\t');
}

/** Between single spaces, the words before the first number are one name. */
function named(row: Row, delimiter: Delimiter): Row {
  const filled = row.cells.slice(delimiter === '|' && !row.cells[0] ? 1 : 0, row.cells.findLastIndex(Boolean) + 1);
  const words = delimiter === ' ' ? filled.findIndex((cell) => isValue(cell) && !/^\(\D/.test(cell)) : 1;
  return { ...row, cells: words > 1 ? [filled.slice(0, words).join(' '), ...filled.slice(words)] : filled };
}

/** A lone name above a line of several numbers. That is clear only if they are sizes, and nothing follows. */
function rowBelowName(page: readonly Line[]): Grid | undefined {
  const isName = (text: string): boolean => /^(release|size)$/.test(roleOf(text) ?? '') && !/[,;|\t\d]/.test(text);
  const name = topOf(page).findIndex(isName);
  const [header, line, next] = page.slice(name, name + 3);
  if (name < 0 || !line || SPACED_THOUSANDS.test(line.text.trim())) return undefined;
  const items = line.text.trim().split(/ *[;\t]\s*|,? +/);
  if (items.length < 2 || !items.every(isValue)) return undefined;
  if (next || page.slice(0, name).some((above) => /\d\s*$/.test(above.text.slice(-99)) && !machinesIn(above)))
    throw new InputError(
      `line ${header.number}: ${quoted(header.text.trim())} stands alone above several numbers, among other lines; ${LAYOUT_ADVICE}`,
    );
  const rows = items.map((item) => ({ place: `line ${line.number}`, cells: [item], lines: [line] }));
  return { header, delimiter: '\t', names: [header.text.trim()], rows };
}

/** A table with a row of releases and a row of sizes, turned upright. Returns undefined for any other. */
export function sidewaysGrid(page: readonly Line[], choice: ColumnChoice): Grid | undefined {
  const isSize = (name: string): boolean => isColumnFor('size', [name], choice);
  const isHeader = (cells: string[]): boolean => cells.length > 1 && cells.some(isSize) && !cells.some(isValue);
  const hasHeader = (text: string): boolean =>
    !/\d|^\s*[#%]/.test(text) && DELIMITERS.some((delimiter) => isHeader(cellsOf(text, delimiter)));
  const below = rowBelowName(page);
  if (below) return below;
  const isPlaced = [choice.sizeColumn, choice.releaseColumn].some((picked) => /^\d+$/.test(String(picked)));
  if (page.length > MOST_ROWS || isPlaced || topOf(page).some(hasHeader)) return undefined;
  const lines = page.filter((line) => !machinesIn(line));
  const texts = lines.map(listAsRow);
  for (const delimiter of DELIMITERS) {
    const rows = rowsOf(lines, texts, delimiter);
    const holdsValues = (cells: string[]): boolean => cells[delimiter.startsWith(' ') ? 'every' : 'some'](isValue);
    const sizes = rows.find(({ cells }) => cells.length > 1 && isSize(cells[0]) && holdsValues(cells.slice(1)));
    const mayJoinCells = delimiter.startsWith(' ') || sizes?.cells.length === 2;
    if (!sizes || (mayJoinCells && sizes.cells.some((cell) => /,$|\d\s+\d/.test(cell)))) continue;
    // Jobs may be called P, Q and R.
    if (sizes.cells[0] === 'P' && rows.some(({ cells }) => /^[OQS]$/.test(cells[0]))) return undefined;
    return upright(rows, sizes, delimiter);
  }
  return undefined;
}

function rowsOf(lines: readonly Line[], texts: readonly string[], delimiter: Delimiter): Row[] {
  try {
    const rows = splitRows(lines, delimiter, texts);
    return rows.filter((row) => !COMMENT_MARK.test(row.lines[0].text)).map((row) => named(row, delimiter));
  } catch {
    // Quotation marks that do not pair up under one delimiter may do so under the next.
    return [];
  }
}

function upright(rows: readonly Row[], sizes: Row, delimiter: Delimiter): Grid {
  const width = sizes.cells.length;
  const isData = ({ cells }: Row): boolean =>
    /^(release|size|count)$/.test(roleOf(cells[0]) ?? '') ||
    (cells.length > 2 && /^\p{L}+$/u.test(cells[0]) && cells.slice(1).every(isValue));
  const first = rows.findIndex((row) => row === sizes || isData(row));
  const uneven = rows.slice(first).find(({ cells }) => cells.length !== width);
  if (uneven)
    throw new InputError(
      `${uneven.place}: it has ${uneven.cells.length - 1} values, but there are ${width - 1} sizes on ${sizes.place}`,
    );
  const kept = rows.filter(({ cells }) => cells.length === width);
  const lines = kept.flatMap((row) => row.lines);
  const column = (place: number): string[] => kept.map(({ cells }) => cells[place]);
  const jobs = sizes.cells.slice(1).map((_, job) => ({ place: `column ${job + 2}`, cells: column(job + 1), lines }));
  return { header: sizes.lines[0], delimiter, names: column(0), rows: jobs };
}
