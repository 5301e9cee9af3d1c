import { at, InputError, quoted } from '../../../core/errors.js';
import { checkJobCount } from '../../../core/model/instance.js';
import type { PolicyId } from '../../../core/policies/target.js';
import { type Field, isObject } from '../field.js';
import { isValid, type JsonDocument } from '../json.js';
import type { Column, Source } from '../source.js';
import { type ColumnChoice, checkUnits, columnOf, jobColumns } from './columns.js';
import { countsOf, repeated } from './counts.js';
import type { Draft } from './draft.js';
import { listedJobs } from './json-jobs.js';
import { isLabel, mayCount, NAME_ADVICE, roleOf } from './names.js';
import { agreedMachines } from './statements.js';

type Job = { release: string; size: string; others: Map<string, unknown> };

/** Reads an instance, a bare list of jobs, a certificate, or the output of a hunt. */
export function jsonDraft({ value, lineOf }: JsonDocument, choice: ColumnChoice, source: Source): Draft {
  const root = source.json(value);
  const isResult = (field: Field): boolean => ['instance', 'jobs', 'formatVersion'].some((key) => field.has(key));
  const finding = [root.at('best'), root.at('finding')].find(isResult) ?? root;
  const body = finding.inner('instance');
  // A job may be called M.
  const keys = isObject(body.value) ? body.keys.filter((key) => !/^m$/i.test(key) || body.inner(key) === body) : [];
  const [machines, list] = (['machines', 'jobs'] as const).map((role) => keys[columnOf(keys, role)]);
  const holder = list === undefined ? body : body.at(list);
  const listed = listedJobs(holder, holder === body, choice);
  if (!listed)
    throw new InputError('an instance needs a list "jobs", as in {"machines": 2, "jobs": [{"release": 0, "size": 1}]}');
  checkJobCount(listed.length);

  const places = listed.map(([path, job]) => {
    const line = lineOf(job) ?? lineOf(holder.value);
    return `${line === undefined ? '' : `line ${line}, `}${path}`;
  });
  const jobOf = jobReader(choice);
  const read = listed.map(([, job], index) => at(places[index], () => jobOf(job)));
  const counts = countsOf(otherKeys(read, source), places, String, source.notes);
  const drafted = read.map(({ release, size }, index) => ({ release, size, place: places[index] }));
  const stated = machines === undefined || body.at(machines).value === null ? undefined : body.at(machines);
  stated?.tick();
  body.at('$schema').tick();
  // The rest of a certificate follows from its jobs and its policy, and its schema allows no other key.
  if (finding.has('formatVersion') && isValid('certificate', finding.value)) finding.tick();
  return {
    machines: agreedMachines([stated?.isGiven ? textOf(stated.value) : undefined]),
    jobs: repeated(drafted, counts),
    certificate: finding.has('formatVersion') ? (finding.value as object) : undefined,
    policy: policyOf(finding.at('policy')),
  };
}

function textOf(value: unknown): string {
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

function numberOf(key: string, value: unknown): string {
  if (typeof value === 'number' || (typeof value === 'string' && value.trim())) return String(value);
  const cause = value === null || value === undefined || typeof value === 'string' ? 'has no value' : 'is not a number';
  throw new InputError(`${quoted(key)} ${cause}: it is ${quoted(textOf(value))}; write one such as 0.5 or "1/3"`);
}

/** Only keys that may number or count the jobs need their values. An entry without a count is one job. */
function otherKeys(jobs: readonly Job[], source: Source): Column[] {
  return [...new Set(jobs.flatMap(({ others }) => [...others.keys()]))].flatMap((key) => {
    const blank = roleOf(key) === 'count' ? '1' : '';
    const matters = blank || isLabel(key) || mayCount(key);
    const cells = matters ? jobs.map(({ others }) => (others.has(key) ? textOf(others.get(key)) : blank)) : [];
    const column = source.column(key, cells, `the jobs' key ${quoted(key)}`);
    return matters ? column : [];
  });
}

/** Jobs may differ in their keys, but not in their units. */
function jobReader(choice: ColumnChoice): (job: unknown) => Job {
  const layouts = new Map<string, { release: number; size: number }>();
  const timeKeys = new Set<string>();
  const layoutOf = (keys: string[]): { release: number; size: number } => {
    for (const role of ['size', 'release'] as const) {
      if (choice[`${role}Column`] === undefined && !keys.some((key) => roleOf(key) === role))
        throw new InputError(`the job has no ${role} among ${keys.map(quoted).join(', ')}; ${NAME_ADVICE}`);
    }
    const { release, size } = jobColumns(keys, choice);
    checkUnits([...timeKeys.add(keys[release] ?? '').add(keys[size])]);
    return { release, size };
  };
  return (job) => {
    const isPicked = choice.releaseColumn !== undefined && choice.sizeColumn !== undefined;
    if (!isObject(job) && !(Array.isArray(job) && (job.length === 2 || isPicked)))
      throw new InputError('a job must be {"release": ..., "size": ...} or [release, size]');
    const values = Object.values(job);
    const keys = !Array.isArray(job)
      ? Object.keys(job)
      : isPicked
        ? job.map((_, index) => `item ${index + 1}`)
        : ['release', 'size'];
    const shape = JSON.stringify(keys);
    const { release, size } = layouts.get(shape) ?? layoutOf(keys);
    layouts.set(shape, { release, size });
    return {
      release: release < 0 ? '0' : numberOf(keys[release], values[release]),
      size: numberOf(keys[size], values[size]),
      others: new Map(
        keys.flatMap((key, place) => (place === release || place === size ? [] : [[key, values[place]]])),
      ),
    };
  };
}

function policyOf(policy: Field): PolicyId | undefined {
  const [name, hash] = ['name', 'hash'].map((key) => policy.at(key));
  if (typeof name.value !== 'string') return undefined;
  const params = policy.at('params');
  const given = isObject(params.value) ? params : undefined;
  for (const field of [name, given, typeof hash.value === 'string' ? hash : undefined]) field?.tick();
  return {
    name: name.value,
    params: Object.fromEntries(given?.keys.map((key) => [key, String(given.at(key).value)]) ?? []),
    hash: typeof hash.value === 'string' ? hash.value : undefined,
  };
}
