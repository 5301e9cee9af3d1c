import { InputError, quoted } from '../../../core/errors.js';
import { LIMITS } from '../../../core/limits.js';
import { type ColumnChoice, isColumnFor } from './columns.js';
import { NAME_ADVICE } from './names.js';
import { cellsOf, DELIMITERS, type Delimiter, isNumeric, splitRows, type TableRow } from './rows.js';
import { MACHINES_LINE } from './statements.js';

const HEADER_SEARCH_LINES = 100;
const SWF_FIELDS = 18;

export interface Layout {
  /** The index of the first line after the header. */
  start: number;
  delimiter: Delimiter;
  names: string[];
}

/** The first lines, cut short, so that no pattern has to backtrack through a huge one. */
export function topOf(lines: readonly string[], count: number = HEADER_SEARCH_LINES): string[] {
  return lines.slice(0, count).map((line) => line.slice(0, 2000));
}

/** The last line before the numbers that names the columns, so that a title such as "release and size" loses. */
export function findHeader(lines: readonly string[], choice: ColumnChoice): Layout | undefined {
  const has = ({ names }: Layout, role: 'release' | 'size'): boolean => isColumnFor(role, names, choice);
  let best: Layout | undefined;
  let partial: Layout | undefined;
  let unknown: Layout | undefined;
  const numbers: number[] = [];
  for (const [index, line] of topOf(lines).entries()) {
    const layouts = DELIMITERS.map((delimiter) => {
      const joined = delimiter === ' ' ? line.replace(/ +(?=(times?|dates?|id)\b|[([])/gi, '_') : line;
      return { start: index + 1, delimiter, names: cellsOf(joined, delimiter) };
    });
    const isComment = /^\s*#/.test(line);
    if (!isComment && layouts.some(({ names }) => names.filter(isNumeric).length >= 2)) {
      if (best) break;
      if (layouts.some(({ names }) => names.length >= 2 && names.every(isNumeric))) numbers.push(index + 1);
    }
    const complete = layouts.filter((layout) => has(layout, 'size') && has(layout, 'release'));
    if (complete.length && !(best && isComment)) {
      // One line of numbers above a header is a count. More are jobs, which would be lost.
      if (numbers.length > 1)
        throw new InputError(
          `line ${numbers[0]}: these numbers stand above the header on line ${index + 1}; move or delete them`,
        );
      best = complete.find((layout) => fitsNextRow(lines, layout)) ?? complete[0];
    }
    if (/^\s*(#|;\s)/.test(line)) continue;
    const named = layouts.filter((layout) => has(layout, 'size') || has(layout, 'release'));
    partial ??= named.find((layout) => fitsNextRow(lines, layout)) ?? named[0];
    if (numbers.length > 0 || /^\s*(%|\/\/)/.test(line) || MACHINES_LINE.test(line)) continue;
    unknown ??= layouts.find(
      (layout) => layout.names.length >= 2 && !layout.names.some(isNumeric) && fitsNextRow(lines, layout),
    );
  }
  return best ?? partial ?? unknown;
}

function fitsNextRow(lines: readonly string[], { start, delimiter, names }: Layout): boolean {
  const next = lines.slice(start, start + HEADER_SEARCH_LINES).find((line) => /\d/.test(line)) ?? '';
  return cellsOf(next.slice(0, 1e5), delimiter).length === names.length;
}

/** Without a header, two columns are clear only if one of them holds a 0, which no size can be. */
export function inferHeader(lines: readonly string[], choice: ColumnChoice, notes: string[]): Layout {
  const isData = (line: string): boolean =>
    /[^\s,;]/.test(line) && !/^\s*(#|\/\/|%|;\s*[a-z])/i.test(line) && !MACHINES_LINE.test(line);
  const [first, second] = topOf(lines).flatMap((line, index) => (isData(line) ? index : []));
  if (first === undefined) throw new InputError('it has no jobs');
  const layoutAt = (start: number): Layout | undefined =>
    (['\t', ';', ' ', ','] as const)
      .map((delimiter) => ({
        start,
        delimiter,
        names: lines[start].length > 1000 ? [] : cellsOf(lines[start], delimiter),
      }))
      .find(({ names }) => names.length >= 2 && names.every((cell) => isNumeric(cell) && !cell.endsWith(',')));
  const [top, below] = [layoutAt(first), second === undefined ? undefined : layoutAt(second)];
  const layout = below && (top?.names.length ?? 1) < below.names.length ? below : top;
  const noHeader = new InputError(
    `line ${first + 1}: there is no header to say which columns are the release and the size; ${NAME_ADVICE}`,
  );
  if (!layout) throw noHeader;
  const rows = splitRows(lines.slice(layout.start), layout.delimiter, layout.start + 1, LIMITS.jobs);
  if (layout === top) refuseCountLine(rows);
  else if (Number.parseInt(lines[first], 10) === rows.length)
    notes.push(`line ${first + 1} was read as the number of jobs`);
  else throw noHeader;
  const width = layout.names.length;
  if (choice.sizeColumn !== undefined || choice.releaseColumn !== undefined) {
    const other = width > 2 ? undefined : choice.sizeColumn === undefined ? 'size' : 'release';
    return { ...layout, names: layout.names.map((_, column) => other ?? `column ${column + 1}`) };
  }
  refuseOtherProblem(layout, layout !== top);
  const [left, right] = [0, 1].map((column) => rows.some(({ cells }) => /^0+([.,]0*)?$/.test(cells[column])));
  if (width > 2 || left === right) throw noHeader;
  if (rows.length > 2 && rows.every(({ cells }, index) => cells[0] === String(index)))
    throw new InputError(
      `line ${layout.start + 1}: the first column counts 0, 1, 2, so it may be labels or releases; ${NAME_ADVICE}`,
    );
  const names = left ? ['release', 'size'] : ['size', 'release'];
  notes.push(`there is no header; the columns were read as ${names.join(', ')}, since a size cannot be 0`);
  return { ...layout, names };
}

/** Many benchmark files begin with the numbers of jobs and of machines, which look just like a job. */
function refuseCountLine([{ line, cells }, ...rest]: readonly TableRow[]): void {
  if (cells.length > 2 || !cells.every((cell) => /^[1-9]\d*$/.test(cell)) || !cells.includes(String(rest.length)))
    return;
  throw new InputError(
    `line ${line}: there is no header, and ${quoted(cells.join(' '))} could be a job, or the numbers of jobs and machines; ` +
      'put a header such as "release size" just above the first job',
  );
}

function refuseOtherProblem({ start, names }: Layout, isCounted: boolean): void {
  if (names.length === SWF_FIELDS)
    throw new InputError(
      `line ${start + 1}: it looks like a Standard Workload Format (SWF) trace, where a job may need several ` +
        'processors; to give each job one machine, add --release-column 2 --size-column 4',
    );
  if (names.length === 3 && isCounted)
    throw new InputError(
      `line ${start + 1}: it looks like an r p q file, and the model has no delivery times q; to leave them out, ` +
        'add --release-column 1 --size-column 2',
    );
}
