import { InputError, quoted } from '../../../core/errors.js';
import { isObject } from '../json.js';
import { type ColumnChoice, isColumnFor } from './columns.js';
import { roleOf } from './names.js';

const LABEL = /^(\p{L}|.*\d)$/u;
const byName = new Intl.Collator('en', { numeric: true }).compare;

/** Each job with its path in the file, from a list, from jobs by name, or from a list for each column. */
export function listedJobs(
  holder: unknown,
  isWholeFile: boolean,
  choice: ColumnChoice,
): [path: string, job: unknown][] | undefined {
  if (Array.isArray(holder)) return Array.from(holder, (job, index) => [`jobs[${index}]`, job]);
  if (!isObject(holder)) return undefined;
  const isContainer = (value: unknown): value is object => typeof value === 'object' && value !== null;
  const entries = Object.entries(holder).filter(
    ([key, value]) => !isWholeFile || isContainer(value) || (roleOf(key) !== 'machines' && key !== '$schema'),
  );
  const hasSize = (value: unknown): boolean => isObject(value) && isColumnFor('size', Object.keys(value), choice);
  const sizes = entries.find(([key, value]) => isColumnFor('size', [key], choice) && isContainer(value));
  if (sizes && !entries.every(([, value]) => hasSize(value))) {
    if (sizes[0] === 'P' && entries.some(([key]) => /^[OQS]$/.test(key)))
      throw new InputError('"P" could be the sizes or a job; write each job as {"release": 0, "size": 1}');
    const labels = Object.keys(sizes[1] as object);
    const columns = entries.filter(([key, value]) => isContainer(value) || /^(release|count)$/.test(roleOf(key) ?? ''));
    const uneven = columns.find(([, value]) => !isContainer(value) || Object.keys(value).length !== labels.length);
    if (uneven) throw new InputError(`${quoted(uneven[0])} must list as many values as ${quoted(sizes[0])}`);
    return labels.map((label) => [
      `job ${quoted(label)}`,
      Object.fromEntries(columns.map(([key, column]) => [key, Reflect.get(column as object, label)])),
    ]);
  }
  // {"start": [0, 2], "work": [9, 8]} is two columns, not two pairs, so bare pairs must have names like A or J1.
  const isJob = ([key, value]: [string, unknown]): boolean =>
    hasSize(value) || (Array.isArray(value) && LABEL.test(key));
  // Programs reorder keys freely, and order breaks ties, so names that have an order of their own keep it.
  if (entries.every(([key]) => LABEL.test(key))) entries.sort(([a], [b]) => byName(a, b));
  return !isWholeFile || entries.some(isJob) ? entries.map(([key, job]) => [`job ${quoted(key)}`, job]) : undefined;
}
