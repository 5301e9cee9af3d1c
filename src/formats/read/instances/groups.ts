import { InputError, quoted } from '../../../core/errors.js';
import { roleOf } from './names.js';

const LONGEST_LABEL = 1000;
const ELLIPSIS = /\s*,?\s*(?:\.{2,}|…|⋯)\s*,?\s*|\s*(?:[-–—−]+|\bto\b)\s*/g;
const COMMA = /\s*(?:[,;&+]|\band\b)\s*|(?<=\d)\s+(?=\p{L}+\d)/u;
const NUMBERED = /^(\p{L}*)(\d{1,9})$/u;
const TIMES = /^(?:\w+ )?\(?[×x] ?(\d+)\)?$|^(\d+) ?(?:[×x](?: ?\p{L}\w*)?|jobs?|copies)$/u;

/** The jobs that one label names, as ranges of their numbers. */
interface Group {
  count: number;
  ranges: [first: number, last: number][];
  /** Each end has the same letters, as in J1–J4. By contrast, 2024-11 may be one name. */
  isClear: boolean;
}

function numberOf(name: string): { letters: string; number: number } | undefined {
  if (/^[A-Z]$/i.test(name)) return { letters: name < 'a' ? 'A-Z' : 'a-z', number: Number.parseInt(name, 36) - 9 };
  const [, letters, number] = NUMBERED.exec(name) ?? [];
  return number ? { letters, number: Number(number) } : undefined;
}

/** Reads `J3`, `J1, J2`, `J1–J4`, `J1..J4`, `J1, J2, ..., J9`, `1-4` or `A–D`. */
function groupOf(label: string): Group | undefined {
  if (label.length > LONGEST_LABEL) return undefined;
  const items = label.replace(/[_{}]/g, '').replace(ELLIPSIS, '~').normalize('NFKC').split(COMMA).filter(Boolean);
  const ends = items.map((item) => item.split('~').map(numberOf));
  const letters = ends[0]?.[0]?.letters;
  const ranges: Group['ranges'] = [];
  for (const [first, last = first, ...more] of ends.map((item) => (item.includes(undefined) ? [] : item))) {
    if (!first || !last || more.length || last.number < first.number) return undefined;
    if ([first, last].some((end) => end.letters !== letters && (end.letters !== '' || letters?.includes('-'))))
      return undefined;
    ranges.push([first.number, last.number]);
  }
  const count = ranges.reduce((sum, [first, last]) => sum + last - first + 1, 0);
  return count ? { count, ranges, isClear: ends.flat().every((end) => end?.letters) } : undefined;
}

/** Decoding replaces a dash, an ellipsis, a × or a no-break space that is not in UTF-8, just as it does an accent. */
function mayBeSeveral(label: string): boolean {
  return ['…', '×', ' ']
    .map((sign) => label.replace(/\uFFFD+/g, sign))
    .some((text) => TIMES.test(text) || (groupOf(text)?.count ?? 1) > 1 || /^J_?\d+\W*…/.test(text));
}

/** Whether the labels just number the jobs in their order, as 1, 2, 3 or A, B, C or J1–J3, J4 do. */
export function isNumbering(labels: readonly string[], counts?: readonly number[]): boolean {
  const startOf = (label: string): ReturnType<typeof numberOf> =>
    numberOf(/[\p{L}\d]+/u.exec(label.replace(/_|(?<=\p{L}) (?=\d)/gu, ''))?.[0] ?? '');
  const { letters, number: first = 1 } = startOf(labels[0] ?? '') ?? {};
  let next = Math.min(first, 1);
  return labels.every((label, row) => {
    const [start, expected] = [startOf(label), next];
    next += counts?.[row] ?? 1;
    return start?.letters === letters && start?.number === expected;
  });
}

/** How many jobs each label of a column stands for, or undefined if each is the name of one. */
export function groupSizes(name: string, labels: readonly string[], places: readonly string[]): number[] | undefined {
  const isPlural = roleOf(name) === 'jobs';
  const refuse = (row: number): never => {
    throw new InputError(
      `${places[row]}: cannot tell how many jobs ${quoted(labels[row])} stands for; write them as J1–J4, or add a column "count"`,
    );
  };
  const damaged = labels.findIndex((label) => label.includes('\uFFFD') && mayBeSeveral(label));
  if (damaged >= 0) refuse(damaged);
  if (labels.some((label) => /[×(]|^\d+ ?[xjc]/.test(label) && TIMES.test(label)))
    return labels.map((label) => Number(TIMES.exec(label)?.slice(1).find(Boolean) ?? 1));
  if (labels.every((label) => /^\w*$/.test(label) || label.length > LONGEST_LABEL)) return undefined;
  const groups = labels.map(groupOf);
  const vague = labels.findIndex(
    (label, row) =>
      !groups[row] && (/\w\W*(\.\.|…)\W*\w|^J_?\d+\s*[-–,]\s*J/.test(label) || (isPlural && /[,–]/.test(label))),
  );
  if (vague >= 0) refuse(vague);
  const several = groups.findIndex((group) => group && group.count > 1);
  if (several < 0) return undefined;
  const ranges = groups.flatMap((group) => group?.ranges ?? []).sort(([a], [b]) => a - b);
  const gaps = ranges.slice(1).map(([first], index) => first - ranges[index][1]);
  const isComplete = groups.every(Boolean) && ranges[0][0] <= 1 && gaps.every((gap) => gap === 1);
  const isClear = groups.every((group) => !group || group.count === 1 || group.isClear);
  if (isComplete || ((isClear || isPlural) && gaps.every((gap) => gap > 0)))
    return groups.map((group) => group?.count ?? 1);
  return isClear || isPlural ? refuse(several) : undefined;
}
