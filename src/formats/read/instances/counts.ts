import { at, InputError, quoted } from '../../../core/errors.js';
import { checkJobCount } from '../../../core/model/instance.js';
import { parseExact } from '../../../core/numbers/parse.js';
import type { Column } from '../source.js';
import { groupSizes, isNumbering } from './groups.js';
import { isLabel, mayCount, roleOf } from './names.js';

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
  columns: readonly Column[],
  places: readonly string[],
  read: (cell: string) => string,
  notes: string[],
): number[] {
  const [column, rival] = columns.filter(({ name }) => roleOf(name) === 'count');
  if (rival) throw new InputError(`both ${quoted(column.name)} and ${quoted(rival.name)} could be the count; keep one`);
  const doubtful = columns.filter(
    ({ name, cells }) => mayCount(name) && cells.every((cell) => /^([\d.]*|[\dm/()+−-]*m[\d/()+−-]*)$/.test(cell)),
  );
  // With a count beside it, a label such as J1..Jm need not be understood.
  const [group] = columns
    .filter((other) => isLabel(other.name) && !doubtful.includes(other))
    .filter(({ cells }) => !column || cells.every((cell) => /^([^\w\uFFFD]|J_?\d+)*$/.test(cell)))
    .flatMap((labels) => {
      const sizes = groupSizes(labels.name, labels.cells, places);
      return sizes ? { labels, sizes } : [];
    });
  const unclear = doubtful.filter((other) => !onlyNumbers(other));
  const stated = column ?? (group && unclear[0]);
  const counts = stated?.cells.map((cell, row) => at(places[row], () => countOf(read(cell)))) ?? group?.sizes;
  const clash = group?.sizes.findIndex((count, row) => count !== counts[row]) ?? -1;
  if (clash >= 0)
    throw new InputError(
      `${places[clash]}: its label names ${group.sizes[clash]} of the jobs, but its count is ${counts[clash]}; correct one`,
    );
  const vague = unclear.find(({ cells }) => cells.some((cell) => !/^1?$/.test(cell)));
  if (vague && !counts)
    throw new InputError(`${quoted(vague.name)} could count equal jobs or just number them; rename it "count" or "id"`);

  // Labels such as J1–J3, J4 say what the result will say, and any other way of counting gets a note.
  const numberings = columns.filter((other) => isLabel(other.name) && isNumbering(other.cells, counts));
  const counter = stated ?? group?.labels;
  const total = counts?.reduce((sum, count) => sum + count, 0);
  if (counter && !numberings.includes(group?.labels))
    notes.push(`${quoted(counter.name)} was read as how many equal jobs each entry stands for, ${total} in all`);
  const agrees = ({ cells }: Column): boolean => cells.every((cell, row) => cell === `${counts?.[row] ?? 1}`);
  for (const used of [counter, ...numberings, numberings[0] && doubtful.find(agrees)]) if (used) used.isUsed = true;
  return counts ?? places.map(() => 1);
}

/** 1, 2, 3 are labels under any of these names. Under "No." or "#", any rising numbers are. */
function onlyNumbers({ name, cells }: Column): boolean {
  const steps = cells.slice(1).map((cell, row) => Number(cell) - Number(cells[row]));
  if (roleOf(name) === 'label') return steps.every((step) => step > 0) && (steps.length > 0 || Number(cells[0]) <= 1);
  return steps.every((step) => step === 1) && (cells[0] === '0' || (cells[0] === '1' && cells.length > 2));
}
