import { at, InputError, quoted } from '../../../core/errors.js';
import { checkJobCount } from '../../../core/model/instance.js';
import { parseExact } from '../../../core/numbers/parse.js';
import { groupSizes } from './groups.js';
import { mayCount, roleOf } from './names.js';

/** A column other than the release and the size. */
export interface CountColumn {
  name: string;
  cells: string[];
}

export function countOf(text: string): number {
  const value = at('count', () => parseExact(text.replace(/^[×x]\s*|\s*[×x]$/, '')));
  if (value.isRational && value.denominator === 1n && value.sign() >= 0) return Number(value.numerator);
  throw new InputError(`a count of jobs must be a whole number, not ${quoted(text)}`);
}

/** Each job as often as it counts. The total is checked first, since a count may be of any size. */
export function repeated<T>(jobs: readonly T[], counts: readonly number[]): T[] {
  checkJobCount(counts.reduce((sum, count) => sum + count, 0));
  return jobs.flatMap((job, index) => new Array<T>(counts[index]).fill(job));
}

/** How many jobs each row stands for, by a column of counts or by labels such as J1–J4. `read` spells a number. */
export function countsOf(
  columns: readonly CountColumn[],
  places: readonly string[],
  read: (cell: string) => string,
): number[] {
  const [column, rival] = columns.filter(({ name }) => roleOf(name) === 'count');
  if (rival) throw new InputError(`both ${quoted(column.name)} and ${quoted(rival.name)} could be the count; keep one`);
  const numbersIn = ({ cells }: CountColumn): number[] =>
    cells.map((cell, row) => at(places[row], () => countOf(read(cell))));
  const doubtful = columns.filter(
    ({ name, cells }) => mayCount(name) && cells.every((cell) => /^([\d.]*|[\dm/()+−-]*m[\d/()+−-]*)$/.test(cell)),
  );
  const labels = columns.filter(
    ({ name }) => /^(label|jobs)$/.test(roleOf(name) ?? '') && !doubtful.some((other) => other.name === name),
  );
  // With a count beside it, a label such as J1..Jm need not be understood.
  const grouped = labels
    .filter(({ cells }) => !column || cells.every((cell) => /^(\W|J_?\d+)*$/.test(cell)))
    .map(({ name, cells }) => groupSizes(name, cells, places))
    .find(Boolean);
  const stated = column ?? (grouped && doubtful.find((other) => !isNumbering(other)));
  const counts = stated ? numbersIn(stated) : grouped;
  const clash = grouped?.findIndex((count, row) => count !== counts?.[row]) ?? -1;
  if (clash >= 0)
    throw new InputError(
      `${places[clash]}: its label names ${grouped?.[clash]} of the jobs, but its count is ${counts?.[clash]}; correct one`,
    );
  if (counts) return counts;
  const unclear = doubtful.find((other) => !isNumbering(other) && other.cells.some((cell) => !/^1?$/.test(cell)));
  if (unclear)
    throw new InputError(
      `${quoted(unclear.name)} could count equal jobs or just number them; rename it "count" or "id"`,
    );
  return places.map(() => 1);
}

/** 1, 2, 3 are labels under any of these names. Under "No." or "#", any rising numbers are. */
function isNumbering({ name, cells }: CountColumn): boolean {
  const steps = cells.slice(1).map((cell, row) => Number(cell) - Number(cells[row]));
  if (roleOf(name) === 'label') return steps.every((step) => step > 0) && (steps.length > 0 || Number(cells[0]) <= 1);
  return steps.every((step) => step === 1) && (cells[0] === '0' || (cells[0] === '1' && cells.length > 2));
}
