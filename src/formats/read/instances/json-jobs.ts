import { InputError, quoted } from '../../../core/errors.js';
import { type Field, isObject } from '../field.js';
import { type ColumnChoice, isColumnFor } from './columns.js';
import { roleOf } from './names.js';

const LABEL = /^(\p{L}|.*\d)$/u;
const byName = new Intl.Collator('en', { numeric: true }).compare;

/** Each job with its path, from a list, from jobs by name, or from a list for each column. It ticks the keys it takes. */
export function listedJobs(
  holder: Field,
  isWholeFile: boolean,
  choice: ColumnChoice,
): [path: string, job: unknown][] | undefined {
  if (Array.isArray(holder.value)) {
    holder.tick();
    return Array.from(holder.value, (job, index) => [`jobs[${index}]`, job]);
  }
  if (!isObject(holder.value)) return undefined;
  const isContainer = (value: unknown): value is object => typeof value === 'object' && value !== null;
  const entries = Object.entries(holder.value).filter(
    ([key, value]) => !isWholeFile || isContainer(value) || (roleOf(key) !== 'machines' && key !== '$schema'),
  );
  const hasSize = (value: unknown): boolean => isObject(value) && isColumnFor('size', Object.keys(value), choice);
  const sizes = entries.find(([key, value]) => isColumnFor('size', [key], choice) && isContainer(value));
  if (sizes && !entries.every(([, value]) => hasSize(value))) {
    if (sizes[0] === 'P' && entries.some(([key]) => /^[OQS]$/.test(key)))
      throw new InputError('"P" could be the sizes or a job; write each job as {"release": 0, "size": 1}');
    const labels = Object.keys(sizes[1] as object);
    const columns = entries.filter(([key, value]) => isContainer(value) || /^(release|count)$/.test(roleOf(key) ?? ''));
    const isEven = (value: unknown): boolean =>
      isContainer(value) && Object.keys(value).length === labels.length && labels.every((label) => label in value);
    const uneven = columns.find(([, value]) => !isEven(value));
    if (uneven) throw new InputError(`${quoted(uneven[0])} must list as many values as ${quoted(sizes[0])}`);
    for (const [key] of columns) holder.at(key).tick();
    return labels.map((label) => [
      `job ${quoted(label)}`,
      Object.fromEntries(columns.map(([key, column]) => [key, Reflect.get(column as object, label)])),
    ]);
  }
  // {"start": [0, 2], "work": [9, 8]} is two columns, not two pairs, so bare pairs must have names like A or J1.
  if (isWholeFile && !entries.some(([key, job]) => hasSize(job) || (Array.isArray(job) && LABEL.test(key))))
    return undefined;
  // Programs reorder keys freely, and order breaks ties, so names that have an order of their own keep it.
  if (entries.every(([key]) => LABEL.test(key))) entries.sort(([a], [b]) => byName(a, b));
  for (const [key] of entries) holder.at(key).tick();
  return entries.map(([key, job]) => [`job ${quoted(key)}`, job]);
}
