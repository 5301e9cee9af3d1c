import { fits, migrant } from '../hunt/tasks.js';
import { LIMITS } from '../limits.js';
import { amount, list, object, text, whole } from '../runs/schemas.js';
import type { TaskKind } from '../runs/task.js';
import type { Point, Range } from './range.js';
import type { Proposal, Screening, Verdict } from './screening.js';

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

function isWithin({ ranges }: Screening, values: Point): boolean {
  const isValue = (value: number, { low, high, default: usual }: Range): boolean =>
    value === usual?.units || (Number.isInteger(value) && low <= value && value <= high);
  return values.length === ranges.length && values.every((value, axis) => isValue(value, ranges[axis]));
}

export const PROPOSE: TaskKind<Screening, Proposal> = {
  name: 'propose',
  run: async (input, { target, deadline }) => (await import('./screening.js')).propose(target(), input, deadline),
  remote: {
    input: object({
      machines: whole(1, LIMITS.searchMachines),
      maxJobs: whole(1, LIMITS.searchJobs),
      seed: text,
      ranges: list(range, LIMITS.tunedParams),
      pool: list(migrant, 1000),
      points: list(point, 1000),
    }),
    output: object({ point, ratio: amount, sources: list(whole(0, 1000), 1000), screened: whole(0, 2 ** 40) }),
    isInput: (input) =>
      input.pool.every((member) => fits(member, input)) && input.points.every((values) => isWithin(input, values)),
    isOutput: (proposal, input) =>
      isWithin(input, proposal.point) && proposal.sources.every((source) => source < input.pool.length),
  },
};

export const JUDGE: TaskKind<Screening, Verdict[]> = {
  name: 'judge',
  run: async (input, { target }) => (await import('./screening.js')).judge(target(), input),
};
