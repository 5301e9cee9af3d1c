import { at, InputError, quoted } from '../../../core/errors.js';
import type { PolicyId } from '../../../core/policies/target.js';
import type { Source } from '../source.js';
import { cellReader, SPACED_THOUSANDS } from './cell-numbers.js';
import { type ColumnChoice, columnOf, jobColumns } from './columns.js';
import { countsOf, repeated } from './counts.js';
import { tableLines } from './document.js';
import type { Draft } from './draft.js';
import { gridBelow, refuseOmissions } from './frame.js';
import { findHeader } from './header.js';
import { plainMaths, withValues } from './maths.js';
import { LAYOUT_ADVICE, type Role, roleOf } from './names.js';
import { gridWithoutHeader } from './no-header.js';
import { type Grid, type Row, SHEET_ERROR } from './rows.js';
import { sidewaysGrid } from './sideways.js';
import { agreedMachines, machinesIn, type Statements, valuesWith } from './statements.js';
import { isSummaryWord, withoutSummaries } from './summaries.js';

/** Reads CSV, TSV, Markdown, LaTeX and whitespace tables, upright or on their side. */
export function tableDraft(said: Statements, choice: ColumnChoice & { machines?: number }, source: Source): Draft {
  const lines = tableLines(said.lines, source);
  const sideways = sidewaysGrid(lines, choice);
  const layout = sideways ? undefined : findHeader(lines, choice);
  const grid = sideways ?? (layout ? gridBelow(lines, layout) : gridWithoutHeader(lines, choice, source));
  const { header, delimiter, names } = grid;
  const top = header ?? grid.rows[0].lines[0];
  refuseOmissions(lines.slice(lines.indexOf(top) + 1));
  const { release, size } = at(`line ${top.number}`, () => jobColumns(names, choice));
  if (release < 0) source.notes.push('there is no release column, so every job is released at 0');
  const fitting = sideways?.rows ?? checkedRows(grid, said, source);
  const times = fitting.flatMap(({ cells }) => [cells[release] ?? '', cells[size] ?? '']);
  const spelled = cellReader(times, delimiter);
  // Only a count may use m, because a time of 5m is more likely in minutes.
  const numberIn = ({ place, cells }: Row, column: number): string =>
    at(place, () => withValues(spelled(filledCell(cells[column], names[column])), said.valueFor));
  const rows = withoutSummaries(
    { names, rows: fitting },
    { release, size },
    (row) => numberIn(row, size),
    source.notes,
  );

  const taken = new Set([release, size]);
  const shared = (role: Role): string | undefined => {
    const column = at(`line ${top.number}`, () => columnOf(names, role));
    const value = commonValue(rows, column, role);
    // A policy without parameters has an empty column of them.
    if (value || role === 'params') taken.add(column);
    return value;
  };
  const stating = lines.filter((line) => (sideways || line.number < top.number) && machinesIn(line));
  const machines = agreedMachines([shared('machines'), ...stating.map(machinesIn), ...said.machines]);
  const name = shared('policy');
  const policy = name ? policyOf(name, shared('params')) : undefined;
  const kind = sideways ? 'row' : 'column';
  const others = names.flatMap((other, column) => {
    if (taken.has(column)) return [];
    const cells = rows.map((row) => plainMaths(row.cells[column] ?? ''));
    return source.column(other, cells, header && other ? `the ${kind} ${quoted(other)}` : `${kind} ${column + 1}`);
  });

  const listed = rows.map((row) => ({
    release: release < 0 ? '0' : numberIn(row, release),
    size: numberIn(row, size),
    place: row.place,
  }));
  const valueFor = valuesWith(said, machines ?? choice.machines);
  const places = rows.map(({ place }) => place);
  const counts = countsOf(others, places, (cell) => withValues(spelled(cell), valueFor), source.notes);
  const jobs = repeated(listed, counts);
  for (const [announced, { length }, what] of [
    [said.jobs, jobs, 'jobs'],
    [said.rows?.count, fitting, 'rows'],
  ] as const)
    if ((announced ?? length) !== length)
      throw new InputError(`it announces ${announced} ${what}, but its table has ${length}; give the whole table`);
  const counted = rows.flatMap((row, index) => (counts[index] > 0 ? row.lines : []));
  for (const line of [header, said.rows?.line, ...stating, ...counted]) if (line) line.isUsed = true;
  return { machines, jobs, policy };
}

function filledCell(cell: string | undefined, name: string): string {
  if (!cell) throw new InputError(`the column ${quoted(name)} is empty`);
  if (/^\p{L}/u.test(cell) && /^(release|size)$/.test(roleOf(cell) ?? ''))
    throw new InputError(`a second header begins here, with ${quoted(cell)}; ${LAYOUT_ADVICE}`);
  return cell;
}

/** The rows that fit the header, without its repeats. */
function checkedRows(grid: Grid, said: Statements, source: Source): Row[] {
  const spelling = (cells: readonly string[]): string => cells.join('').replace(/[\s_]/g, '').toLowerCase();
  const header = spelling(grid.names);
  const rows = grid.rows.filter(({ place, cells, lines }) => {
    if (spelling(cells) !== header) return true;
    if (said.jobs === undefined)
      source.notes.push(`${place} repeats the header; the jobs above and below it were read as one instance`);
    lines[0].isUsed = true;
    return false;
  });
  // Where every label begins with #, save perhaps that of a row of totals, the mark begins no comment.
  const areLabels = rows.every(({ cells }, row) => cells[0].startsWith('#') || (row > 1 && row === rows.length - 1));
  return rows.filter((row) => {
    const { place, cells, lines } = row;
    const mayBeComment = !areLabels && /^\s*#/.test(lines[0].text) && !SHEET_ERROR.test(cells[0]);
    if (mayBeComment && cells.length === grid.names.length)
      throw new InputError(
        `${place}: it could be a job or a comment; put ${quoted(cells[0])} in quotation marks, or a space after the #`,
      );
    if (mayBeComment || (cells.length !== grid.names.length && isSummaryWord(cells[0]))) return false;
    at(place, () => checkWidth(row, grid, source));
    return true;
  });
}

function checkWidth({ cells, lines: [{ number, text }] }: Row, { names, delimiter }: Grid, source: Source): void {
  const width = names.length;
  if (width === 1 && (SPACED_THOUSANDS.test(text.trim()) || /^\s*\d+,\d+,/.test(text)))
    throw new InputError(`${quoted(text)} may be one number or several; write one in a line, without thousands marks`);
  const beyond = cells.slice(width).filter(Boolean);
  const isComment = beyond[0]?.startsWith('#');
  if (isComment) source.line(number, beyond.join(' '));
  // Between spaces an empty cell leaves no trace, so a short row could belong to any columns.
  if (isComment || (beyond.length === 0 && !(delimiter.startsWith(' ') && cells.length < width))) return;
  const advice =
    delimiter === ','
      ? 'with decimal commas, separate the columns by semicolons'
      : 'give each column a name, row labels too, and each row a value in it';
  throw new InputError(`it has ${cells.length} cells, but the header has ${width}; ${advice}`);
}

function commonValue(rows: readonly Row[], column: number, name: string): string | undefined {
  const filled = rows.filter(({ cells }) => cells[column]);
  const other = filled.find(({ cells }) => cells[column] !== filled[0].cells[column]);
  if (other) throw new InputError(`${other.place}: ${name} differs from ${filled[0].place}; a file holds one instance`);
  return filled[0]?.cells[column];
}

/** Reads back what the CSV export writes: `name` or `name@hash`, and `alpha=1/5 beta=1/5`. */
function policyOf(text: string, params = ''): PolicyId {
  const [, name, hash] = /^(.*?)(?:@([0-9a-f]{64}))?$/s.exec(text) ?? [];
  const pairs = params.match(/[^\s,]+/g)?.map((pair) => pair.split('=')) ?? [];
  if (pairs.every((pair) => pair.length === 2 && pair.every(Boolean)))
    return { name, hash, params: Object.fromEntries(pairs) };
  throw new InputError(`cannot read the params ${quoted(params)}; write them as in "alpha=1/5 beta=1/5"`);
}
