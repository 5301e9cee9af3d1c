import { Ajv, type ValidateFunction } from 'ajv';
import { RunError } from '../../../errors.js';
import { LIMITS } from '../../../limits.js';
import type { Epoch, EpochResult } from '../../../search/epoch.js';
import type { GenomeData } from '../../../search/genome.js';
import type { Answer, EpochTask } from '../../task.js';

// Whatever comes out of Redis is input, and is checked like any other.

const object = (properties: Record<string, object>, optional: string[] = []): object => ({
  type: 'object',
  properties,
  required: Object.keys(properties).filter((key) => !optional.includes(key)),
  additionalProperties: false,
});
const list = (items: object, maxItems: number): object => ({ type: 'array', items, maxItems });
const whole = (minimum: number, maximum: number): object => ({ type: 'integer', minimum, maximum });
const amount = { type: 'number', minimum: 0 };
const text = { type: 'string' };
const times = list({ ...amount, maximum: 2 ** 18 }, LIMITS.searchJobs);
const machines = whole(1, LIMITS.searchMachines);
const home = list(whole(0, LIMITS.searchMachines), LIMITS.searchJobs);
const data = { machines, release: times, size: times, home, ratio: amount, restarts: whole(0, 2 ** 30) };
const genomes = list(object(data), 1000);
const visitors = list(
  object({ ...data, params: { type: 'object', additionalProperties: { type: 'number' } } }, ['params']),
  1000,
);

const policy = object({ name: text, hash: text, params: { type: 'object', additionalProperties: text } }, ['hash']);

const ajv = new Ajv();

const isTask: ValidateFunction<EpochTask> = ajv.compile<EpochTask>(
  object({
    policy,
    epoch: object(
      {
        machines,
        maxJobs: whole(1, LIMITS.searchJobs),
        seed: text,
        scoring: { enum: ['screened', 'exact'] },
        members: genomes,
        visitors,
        work: { ...amount, maximum: 1e10 },
        candidates: amount,
        milliseconds: amount,
      },
      ['milliseconds'],
    ),
  }),
);

const instance = object({ machines, jobs: list(object({ release: text, size: text }), LIMITS.searchJobs) });
const isAnswer: ValidateFunction<Answer<EpochResult>> = ajv.compile({
  anyOf: [
    object({ result: object({ members: genomes, candidates: whole(0, 2 ** 40), seconds: amount }) }),
    object({ error: object({ name: text, message: text, instance, policy }, ['instance', 'policy']) }),
  ],
});

function fits(member: GenomeData, epoch: Epoch): boolean {
  const { release, size } = member;
  const hasShape = size.length > 0 && release.length === size.length && member.home.length === size.length;
  const isSorted = release.every((time, job) => job === 0 || release[job - 1] <= time);
  const isInSpace = member.machines <= epoch.machines && size.length <= epoch.maxJobs;
  return (
    hasShape &&
    isSorted &&
    isInSpace &&
    size.every((length) => length >= 2 ** -32) &&
    member.home.every((machine) => machine < member.machines)
  );
}

export function checkedTask(data: unknown): EpochTask {
  if (isTask(data) && data.epoch.members.every((member) => fits(member, data.epoch))) return data;
  throw new RunError('the queue held a job that is not an epoch');
}

/** Undefined if this cannot be the answer to that epoch. */
export function checkedAnswer(data: unknown, epoch: Epoch): Answer<EpochResult> | undefined {
  if (!isAnswer(data)) return undefined;
  if ('error' in data) return data;
  const { members, candidates } = data.result;
  return candidates <= epoch.candidates && members.every((member) => fits(member, epoch)) ? data : undefined;
}
