import { InputError, quoted } from '../../../core/errors.js';
import type { Line, Source } from '../source.js';
import type { ColumnChoice } from './columns.js';
import { NAME_ADVICE } from './names.js';
import { cellsOf, type Grid, isNumeric, type Row, splitRows } from './rows.js';
import { machinesIn } from './statements.js';

const SWF_FIELDS = 18;
/** A label such as #3, or a spreadsheet's error, begins no comment. */
const COMMENT = /^\s*(#(?!\d|N\/A|[A-Z/\d]+[!?])|\/\/|%|;\s*[a-zA-Z])/;

function refuse({ number }: Line, cause: string): never {
  throw new InputError(`line ${number}: there is no header, and ${cause}`);
}

/** A table that begins with its first job, or with the number of its jobs. */
export function gridWithoutHeader(page: readonly Line[], choice: ColumnChoice, source: Source): Grid {
  const [first, second] = page.filter((line) => /\d/.test(line.text) && !COMMENT.test(line.text) && !machinesIn(line));
  if (!first) throw new InputError('it has no jobs');
  const [top, below] = [first, second].map((line) => line && splitOf(line, choice));
  const isCounted = below && (top?.cells.length ?? 1) < below.cells.length;
  const split = isCounted ? below : top;
  const isPicked = choice.sizeColumn !== undefined || choice.releaseColumn !== undefined;
  const begins = quoted(first.text.trim());
  if (!split) refuse(first, `${begins} is not a job${isPicked ? ' with those columns' : `; ${NAME_ADVICE}`}`);
  const { delimiter, cells } = split;
  const rows = splitRows(page.slice(page.indexOf(first) + (isCounted ? 1 : 0)), delimiter);
  if (isCounted) {
    if (Number.parseInt(first.text, 10) !== rows.length)
      refuse(first, `${begins} is neither a job nor their number, ${rows.length}; delete it, or write "m = 2"`);
    source.notes.push(`line ${first.number}: ${rows.length} was read as the number of jobs`);
    first.text = first.text.replace(/\d+/, '');
  } else if (
    cells.length <= 2 &&
    /^[1-9]\d*( [1-9]\d*)?$/.test(cells.join(' ')) &&
    cells.includes(`${rows.length - 1}`)
  )
    refuse(first, `${begins} could be a job, or the numbers of jobs and machines; put a header above the first job`);
  if (!isPicked) return { delimiter, names: namesByZero(rows, cells.length, source), rows };
  // Of two columns, the one that was not picked has the other role.
  const other = choice.sizeColumn === undefined ? 'size' : choice.releaseColumn === undefined ? 'release' : undefined;
  return {
    delimiter,
    names: cells.map(
      (_, column) =>
        ((cells.length === 2 || (cells.length === 1 && other === 'size')) && other) || `column ${column + 1}`,
    ),
    rows,
  };
}

/** Splits a line so that every cell is a number, or at least the one that the user picked as the size. */
function splitOf({ text }: Line, choice: ColumnChoice): { delimiter: Grid['delimiter']; cells: string[] } | undefined {
  const isNumber = (cell = ''): boolean => isNumeric(cell) && !cell.endsWith(',');
  const line = text.length > 1000 ? '' : text.replace(/[\s,;]+$/, '');
  const splits = (['\t', ';', ' ', ','] as const).map((delimiter) => ({ delimiter, cells: cellsOf(line, delimiter) }));
  return (
    splits.find(({ cells }) => cells.length > 1 && cells.every(isNumber)) ??
    splits.find(({ cells }) => cells.length > 1 && isNumber(cells[Number(choice.sizeColumn) - 1])) ??
    splits.find(({ cells }) => cells.length === 1 && isNumber(cells[0]))
  );
}

/** Two columns are clear if just one of them holds a 0, which no size can be. Any others are shown, and not guessed. */
function namesByZero(rows: readonly Row[], width: number, source: Source): string[] {
  const columns = Array.from({ length: Math.min(width, 6) }, (_, column) => rows.map(({ cells }) => cells[column]));
  const [left, right] = columns.map((cells) => cells.some((cell) => /^0+([.,]0*)?(e[+-]?\d+)?$/i.test(cell)));
  const shown = columns.map((cells, column) => `column ${column + 1} begins ${quoted(cells.slice(0, 3).join(', '))}`);
  const advice = width === SWF_FIELDS ? 'for an SWF trace, add --release-column 2 --size-column 4' : NAME_ADVICE;
  if (width !== 2 || left === right) refuse(rows[0].lines[0], `${shown.join(', ')}; ${advice}`);
  if (rows.length > 2 && columns[0].every((cell, index) => cell === String(index)))
    refuse(rows[0].lines[0], `the first column counts 0, 1, 2, so it may be labels or releases; ${NAME_ADVICE}`);
  const names = left ? ['release', 'size'] : ['size', 'release'];
  source.notes.push(`there is no header; the columns were read as ${names.join(', ')}, since a size cannot be 0`);
  return names;
}
