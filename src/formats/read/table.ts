import { at, InputError, quoted } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { PolicyId } from '../../policies/target.js';
import { cellReader } from './cell-numbers.js';
import { type ColumnChoice, columnOf, jobColumns } from './columns.js';
import type { Draft } from './draft.js';
import { findHeader, inferHeader, MACHINES_LINE, topOf } from './header.js';
import { type Role, roleOf } from './names.js';
import { type Delimiter, isNumeric, type Row, splitRows } from './rows.js';

const SUMMARY = /^(grand )?(totals?|sum|average|mean):?$/i;

/** Reads CSV, TSV, Markdown and whitespace tables. */
export function tableDraft(text: string, choice: ColumnChoice): Draft {
  const lines = text.split('\n');
  const notes: string[] = [];
  const { start, delimiter, names } = findHeader(lines, choice) ?? inferHeader(lines, choice, notes);
  const { release, size } = at(`line ${Math.max(1, start)}`, () => jobColumns(names, choice));
  if (release < 0) notes.push('there is no release column, so every job is released at 0');
  const rows = splitRows(lines.slice(start), delimiter, start + 1, LIMITS.jobs).filter(({ line, cells }) => {
    const isSummary = SUMMARY.test(cells.find(Boolean) ?? '');
    if (isSummary) notes.push(`line ${line} is a summary, not a job, and was skipped`);
    const isHeader = cells[size] === names[size] || roleOf(cells[size] ?? '') === 'size';
    if (isHeader) notes.push(`line ${line} repeats the header; the jobs above and below it were read as one instance`);
    return !isSummary && !isHeader;
  });
  const unused = names.filter(
    (name, column) =>
      column !== release &&
      column !== size &&
      !roleOf(name) &&
      !/^column \d+$/.test(name) &&
      isNumeric(rows[0]?.cells[column] ?? ''),
  );
  if (unused.length) notes.push(`only the release and the size count, so ${unused.map(quoted).join(', ')} went unused`);
  const read = cellReader(
    rows.flatMap(({ cells }) => [cells[release] ?? '', cells[size] ?? '']),
    delimiter,
  );
  const jobs = rows.map(({ line, cells }) =>
    at(`line ${line}`, () => {
      checkWidth(cells, names.length, delimiter);
      const numberIn = (column: number): string => {
        if (cells[column]) return read(cells[column]);
        throw new InputError(`the column ${quoted(names[column])} is empty`);
      };
      return { release: release < 0 ? '0' : numberIn(release), size: numberIn(size), place: `line ${line}` };
    }),
  );
  const stated = [...new Set(topOf(lines, start).flatMap((line) => MACHINES_LINE.exec(line)?.[1] ?? []))];
  const shared = (role: Role): string | undefined =>
    commonValue(
      rows,
      at(`line ${start}`, () => columnOf(names, role)),
      role,
    );
  const [machines, rival] = new Set(
    [shared('machines') ?? [], stated].flat().map((count) => count.replace(/[.,]0*$/, '')),
  );
  if (rival) throw new InputError(`it gives both ${machines} and ${rival} as the number of machines; keep one`);
  const policy = policyOf(shared('policy'), shared('params'));
  if (machines !== undefined && !/^\d+$/.test(machines))
    throw new InputError(`machines must be a whole number, not ${quoted(machines)}`);
  return { machines: machines === undefined ? undefined : Number.parseInt(machines, 10), jobs, policy, notes };
}

function checkWidth(cells: readonly string[], width: number, delimiter: Delimiter): void {
  // Between spaces an empty cell leaves no trace, so a short row could belong to any columns.
  const isShort = delimiter.startsWith(' ') && cells.length < width;
  if (!isShort && !cells.slice(width).some((cell) => cell && !cell.startsWith('#'))) return;
  if (cells[width]?.startsWith('#')) return;
  const advice = delimiter === ',' ? '; with decimal commas, separate the columns by semicolons' : '';
  throw new InputError(`it has ${cells.length} cells, but the header has ${width}${advice}`);
}

function commonValue(rows: readonly Row[], column: number, name: string): string | undefined {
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
