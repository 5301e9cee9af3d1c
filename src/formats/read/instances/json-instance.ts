import { at, InputError, quoted } from '../../../core/errors.js';
import { checkJobCount } from '../../../core/model/instance.js';
import type { PolicyId } from '../../../core/policies/target.js';
import { isObject, type JsonDocument, validated } from '../json.js';
import { type ColumnChoice, columnOf, jobColumns } from './columns.js';
import { type CountColumn, countsOf, repeated } from './counts.js';
import type { Draft } from './draft.js';
import { listedJobs } from './json-jobs.js';
import { mayCount, NAME_ADVICE, roleOf } from './names.js';

/** Reads an instance, a bare list of jobs, a certificate, or the output of a hunt. */
export function jsonDraft({ value, lineOf }: JsonDocument, choice: ColumnChoice): Draft {
  const finding = (isObject(value) && [value.best, value.finding].find(isResult)) || value;
  const body = isObject(finding) && isObject(finding.instance) ? finding.instance : finding;
  // A job may be called M.
  const keys = isObject(body) ? Object.keys(body).filter((key) => !/^m$/i.test(key) || !isObject(body[key])) : [];
  const [machines, jobs] = isObject(body)
    ? (['machines', 'jobs'] as const).map((role) => body[keys[columnOf(keys, role)]])
    : [undefined, body];
  const listed = listedJobs(jobs ?? body, jobs === undefined, choice);
  if (!listed)
    throw new InputError('an instance needs a list "jobs", as in {"machines": 2, "jobs": [{"release": 0, "size": 1}]}');
  checkJobCount(listed.length);
  const places = listed.map(([path, job]) => {
    const line = lineOf(job) ?? lineOf(jobs);
    return `${line === undefined ? '' : `line ${line}, `}${path}`;
  });
  const jobOf = jobReader(choice);
  const read = listed.map(([, job], index) => at(places[index], () => jobOf(job)));
  const instance = validated<{ machines?: number; jobs: { release: string; size: string }[] }>('instance', {
    machines:
      typeof machines === 'string' && /^\s*\d+(\.0*)?\s*$/.test(machines) ? Number(machines) : (machines ?? undefined),
    jobs: read.map(({ release, size }) => ({ release, size })),
  });
  const counts = countsOf(otherColumns(read.map(({ others }) => others)), places, String);
  const unused =
    jobs === undefined
      ? []
      : keys.filter((key) => !/^(machines|jobs|label|policy|params)$/.test(roleOf(key) ?? '') && key !== '$schema');
  return {
    machines: instance.machines,
    jobs: repeated(
      instance.jobs.map((job, index) => ({ ...job, place: places[index] })),
      counts,
    ),
    certificate: isObject(finding) && 'formatVersion' in finding ? finding : undefined,
    policy: isObject(finding) ? policyOf(finding.policy) : undefined,
    notes: unused.length
      ? [`only the machines and the jobs count, so ${unused.map(quoted).join(', ')} went unused`]
      : [],
  };
}

function isResult(value: unknown): boolean {
  return isObject(value) && ('instance' in value || 'jobs' in value || 'formatVersion' in value);
}

/** The keys that may say how many jobs an entry stands for. An entry without a count is one job. */
function otherColumns(jobs: readonly Map<string, unknown>[]): CountColumn[] {
  const names = new Set(jobs.flatMap((others) => [...others.keys()]));
  const counts = [...names].filter((name) => roleOf(name) === 'count');
  const spelled = (value: unknown): string => (typeof value === 'object' ? JSON.stringify(value) : String(value));
  return [...names]
    .filter((name) => roleOf(name) || mayCount(name))
    .map((name) => ({
      name,
      cells: jobs.map((others) => (others.has(name) ? spelled(others.get(name)) : counts.includes(name) ? '1' : '')),
    }));
}

function jobReader(
  choice: ColumnChoice,
): (job: unknown) => { release: unknown; size: unknown; others: Map<string, unknown> } {
  const layouts = new Map<string, { release: number; size: number }>();
  const layoutOf = (keys: string[]): { release: number; size: number } => {
    for (const role of ['size', 'release'] as const) {
      if (choice[`${role}Column`] === undefined && !keys.some((key) => roleOf(key) === role))
        throw new InputError(`the job has no ${role} among ${keys.map(quoted).join(', ')}; ${NAME_ADVICE}`);
    }
    return jobColumns(keys, choice);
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
    const others = new Map(
      keys.flatMap((key, place) => (place === release || place === size ? [] : [[key, values[place]]])),
    );
    return { release: release < 0 ? '0' : values[release], size: values[size], others };
  };
}

function policyOf(policy: unknown): PolicyId | undefined {
  if (!isObject(policy) || typeof policy.name !== 'string') return undefined;
  const params = Object.entries(isObject(policy.params) ? policy.params : {}).map(([name, value]) => [
    name,
    String(value),
  ]);
  return {
    name: policy.name,
    params: Object.fromEntries(params),
    hash: typeof policy.hash === 'string' ? policy.hash : undefined,
  };
}
