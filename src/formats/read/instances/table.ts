import { at, InputError, quoted } from '../../../core/errors.js';
import type { PolicyId } from '../../../core/policies/target.js';
import { cellReader } from './cell-numbers.js';
import { type ColumnChoice, columnOf, jobColumns } from './columns.js';
import { countsOf, repeated } from './counts.js';
import { tableLines } from './document.js';
import type { Draft } from './draft.js';
import { gridBelow, refuseOmissions } from './frame.js';
import { findHeader, inferHeader, topOf } from './header.js';
import { plainMaths, withValues } from './maths.js';
import { mayCount, type Role, roleOf } from './names.js';
import { type Delimiter, type Grid, isNumeric, type TableRow } from './rows.js';
import { sidewaysGrid } from './sideways.js';
import { agreedMachines, machinesLines, type Statements, valuesWith } from './statements.js';

const SUMMARY = /^(grand )?(totals?|sum|average|mean):?$/i;

/** Reads CSV, TSV, Markdown, LaTeX and whitespace tables, upright or on their side. */
export function tableDraft(said: Statements, choice: ColumnChoice & { machines?: number }, notes: string[]): Draft {
  const lines = tableLines(said.lines);
  const sideways = sidewaysGrid(lines, choice);
  const grid = sideways ?? gridBelow(lines, findHeader(lines, choice) ?? inferHeader(lines, choice, notes));
  const { start, delimiter, names } = grid;
  refuseOmissions(lines, start);
  const { release, size } = at(`line ${Math.max(1, start)}`, () => jobColumns(names, choice));
  if (release < 0) notes.push('there is no release column, so every job is released at 0');
  const rows = jobRows(grid, size, said, notes);
  const places = rows.map(({ line, column }) => (column ? `column ${column}` : `line ${line}`));
  const cellsIn = (column: number): string[] => rows.map(({ cells }) => cells[column] ?? '');
  const others = names.flatMap((name, column) =>
    column === release || column === size ? [] : { name, cells: cellsIn(column).map(plainMaths) },
  );
  const unused = others
    .filter(
      ({ name, cells }) => !roleOf(name) && !mayCount(name) && !/^column \d+$/.test(name) && isNumeric(cells[0] ?? ''),
    )
    .map(({ name }) => quoted(name));
  if (unused.length) notes.push(`only the release and the size count, so ${unused.join(', ')} went unused`);
  for (const [row, { cells }] of rows.entries()) at(places[row], () => checkWidth(cells, names.length, delimiter));

  const shared = (role: Role): string | undefined =>
    commonValue(
      rows,
      at(`line ${start}`, () => columnOf(names, role)),
      role,
    );
  const stated = machinesLines(sideways ? lines : topOf(lines, start));
  const machines = agreedMachines([shared('machines') ?? [], stated, said.machines].flat());
  const valueFor = valuesWith(said, machines ?? choice.machines);
  const spelled = cellReader([...cellsIn(release), ...cellsIn(size)], delimiter);
  // Only a count may use m, because a time of 5m is more likely in minutes.
  const read = (cell: string): string => withValues(spelled(cell), said.valueFor);
  const listed = rows.map(({ cells }, row) =>
    at(places[row], () => {
      const numberIn = (column: number): string => {
        if (cells[column]) return read(cells[column]);
        throw new InputError(`the column ${quoted(names[column])} is empty`);
      };
      return { release: release < 0 ? '0' : numberIn(release), size: numberIn(size), place: places[row] };
    }),
  );
  const jobs = repeated(
    listed,
    countsOf(others, places, (cell) => withValues(spelled(cell), valueFor)),
  );
  for (const [announced, { length }, what] of [
    [said.jobs, jobs, 'jobs'],
    [said.rows, rows, 'rows'],
  ] as const)
    if ((announced ?? length) !== length)
      throw new InputError(`it announces ${announced} ${what}, but its table has ${length}; give the whole table`);
  return { machines, jobs, policy: policyOf(shared('policy'), shared('params')), notes };
}

function jobRows({ names, rows }: Grid, size: number, said: Statements, notes: string[]): TableRow[] {
  return rows.filter(({ line, cells }) => {
    const isSummary = SUMMARY.test(cells.find(Boolean) ?? '');
    if (isSummary) notes.push(`line ${line} is a summary, not a job, and was skipped`);
    const isHeader = cells[size] === names[size] || roleOf(cells[size] ?? '') === 'size';
    if (isHeader && said.jobs === undefined)
      notes.push(`line ${line} repeats the header; the jobs above and below it were read as one instance`);
    return !isSummary && !isHeader;
  });
}

function checkWidth(cells: readonly string[], width: number, delimiter: Delimiter): void {
  // Between spaces an empty cell leaves no trace, so a short row could belong to any columns.
  const isShort = delimiter.startsWith(' ') && cells.length < width;
  if (!isShort && !cells.slice(width).some((cell) => cell && !cell.startsWith('#'))) return;
  if (cells[width]?.startsWith('#')) return;
  const advice =
    delimiter === ','
      ? 'with decimal commas, separate the columns by semicolons'
      : 'give each column a name, row labels too, and each row a value in it';
  throw new InputError(`it has ${cells.length} cells, but the header has ${width}; ${advice}`);
}

function commonValue(rows: readonly TableRow[], column: number, name: string): string | undefined {
  const filled = rows.filter(({ cells }) => cells[column]);
  const other = filled.find(({ cells }) => cells[column] !== filled[0].cells[column]);
  if (other)
    throw new InputError(`line ${other.line}: ${name} differs from line ${filled[0].line}; a file holds one instance`);
  return filled[0]?.cells[column];
}

/** Reads back what the CSV export writes: `name` or `name@hash`, and `alpha=1/5 beta=1/5`. */
function policyOf(text: string | undefined, params = ''): PolicyId | undefined {
  if (!text) return undefined;
  const [, name, hash] = /^(.*?)(?:@([0-9a-f]{64}))?$/s.exec(text) ?? [];
  return {
    name,
    hash,
    params: Object.fromEntries([...params.matchAll(/([^\s=,]+)=([^\s,]+)/g)].map(([, key, value]) => [key, value])),
  };
}
