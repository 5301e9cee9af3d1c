import { LIMITS } from '../../core/limits.js';
import { amount, list, object, text, whole } from '../executors/schemas.js';
import type { TaskKind } from '../executors/task.js';
import { fits, migrant } from '../hunt/tasks.js';
import type { Point, Range } from './range.js';
import type { Screening } from './screen.js';
import type { Judged, Proposed } from './screening.js';

const units = whole(-1e15, 1e15);
const anyUnits = { type: 'number', minimum: -1e15, maximum: 1e15 };
const point = list(anyUnits, LIMITS.tunedParams);
const range = object(
  {
    name: text,
    low: units,
    high: units,
    places: whole(0, 2000),
    widestStep: whole(1, 1e15),
    default: object({ units: anyUnits, value: text }),
  },
  ['widestStep', 'default'],
);
const machines = whole(1, LIMITS.searchMachines);
const instance = object({ machines, jobs: list(object({ release: text, size: text }), LIMITS.searchJobs) });

function isWithin({ ranges }: Screening, values: Point): boolean {
  const isValue = (value: number, { low, high, default: usual }: Range): boolean =>
    value === usual?.units || (Number.isInteger(value) && low <= value && value <= high);
  return values.length === ranges.length && values.every((value, axis) => isValue(value, ranges[axis]));
}

export const PROPOSE: TaskKind<Screening, Proposed> = {
  name: 'propose',
  run: async (input, { target, deadline }) => (await import('./screening.js')).propose(target(), input, deadline),
  remote: {
    input: object(
      {
        machines,
        maxJobs: whole(1, LIMITS.searchJobs),
        seed: text,
        ranges: list(range, LIMITS.tunedParams),
        pool: list(migrant, 1000),
        points: list(point, 1000),
        triggers: list(migrant, 1000),
        hazards: object({ failed: list(point, 1000), symptoms: list(text, 1000) }),
      },
      ['triggers', 'hazards'],
    ),
    output: object(
      {
        proposal: object({ point, ratio: amount, sources: list(whole(0, 1000), 1000) }),
        screened: whole(0, 2 ** 40),
        failures: list(object({ point, message: text, instance, symptom: text }, ['instance']), 1000),
        failed: whole(0, 2 ** 40),
        looped: list(point, 1000),
      },
      ['proposal'],
    ),
    isInput: (input) =>
      [...input.pool, ...(input.triggers ?? [])].every((member) => fits(member, input)) &&
      input.points.every((values) => isWithin(input, values)),
    isOutput: ({ proposal, failures, looped }, input) =>
      [...looped, ...[...failures, proposal].flatMap((choice) => (choice ? [choice.point] : []))].every((values) =>
        isWithin(input, values),
      ) && (proposal?.sources ?? []).every((source) => source < input.pool.length),
  },
};

export const JUDGE: TaskKind<Screening, Judged> = {
  name: 'judge',
  run: async (input, { target }) => (await import('./screening.js')).judge(target(), input),
};

export const TASKS: readonly TaskKind[] = [PROPOSE, JUDGE];
