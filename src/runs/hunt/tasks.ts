import { LIMITS } from '../../core/limits.js';
import type { Space } from '../../engines/instance-search/counts.js';
import type { Epoch, EpochResult } from '../../engines/instance-search/epoch.js';
import type { GenomeData } from '../../engines/instance-search/genome.js';
import type { SearchState } from '../../engines/instance-search/search.js';
import type { RunPlan } from '../../store/runs.js';
import { amount, list, object, text, whole } from '../executors/schemas.js';
import type { Task, TaskKind } from '../executors/task.js';
import type { Batch } from './worst-known.js';

const LONGEST_EPOCH_MS = 1000;
/** In one task. */
export const MOST_MIGRANTS = 1000;

const times = list({ ...amount, maximum: 2 ** 18 }, LIMITS.searchJobs);
const machines = whole(1, LIMITS.searchMachines);
const machineOf = list(whole(0, LIMITS.searchMachines), LIMITS.searchJobs);
const genome = { machines, release: times, size: times, machineOf, ratio: amount };
const count = whole(0, 2 ** 40);
const flag = { type: 'boolean' };
const filed = { isEased: flag, cell: whole(-1, 2 ** 30), jobs: count, losses: count, broods: count, growths: count };
const state = object(
  {
    cases: list(object({ ...genome, ...filed }), 100_000),
    leaders: list(object(genome), LIMITS.searchMachines),
    easing: list(object({ param: text, from: { type: 'number' }, to: { type: 'number' } }, ['param']), 100),
    arms: { type: 'object', additionalProperties: object({ work: amount, yield: amount, turn: amount }) },
    work: amount,
  },
  ['easing'],
);
const space = { machines, maxJobs: whole(1, LIMITS.searchJobs) };
export const migrant = object({ ...genome, params: { type: 'object', additionalProperties: { type: 'number' } } }, [
  'params',
]);

export function fits(member: GenomeData, epoch: Space): boolean {
  const { release, size } = member;
  const hasShape = size.length > 0 && release.length === size.length && member.machineOf.length === size.length;
  const isSorted = release.every((time, job) => job === 0 || release[job - 1] <= time);
  const isInSpace = member.machines <= epoch.machines && size.length <= epoch.maxJobs;
  return (
    hasShape &&
    isSorted &&
    isInSpace &&
    size.every((length) => length >= 2 ** -32) &&
    member.machineOf.every((machine) => machine < member.machines)
  );
}

function stateFits(state: SearchState | undefined, space: Space): boolean {
  return !state || [...state.cases, ...state.leaders].every((member) => fits(member, space));
}

export const EPOCH: TaskKind<Epoch, EpochResult> = {
  name: 'epoch',
  run: async (epoch, context) =>
    (await import('../../engines/instance-search/epoch.js')).runEpoch(context.target(), epoch, context),
  remote: {
    input: object(
      {
        ...space,
        isAny: flag,
        seed: text,
        scoring: { enum: ['screened', 'exact'] },
        state,
        visitors: list(migrant, MOST_MIGRANTS),
        work: { ...amount, maximum: 1e10 },
        candidates: amount,
      },
      ['isAny', 'state'],
    ),
    output: object({ state, candidates: count, work: amount, seconds: amount }),
    isInput: (epoch) => stateFits(epoch.state, epoch),
    isOutput: (result, epoch) => result.candidates <= epoch.candidates && stateFits(result.state, epoch),
  },
};

export function epochTask(
  { policy, candidates }: RunPlan,
  params: Record<string, string>,
  input: Epoch,
  deadline: number | undefined,
): Task<Epoch, EpochResult> {
  const milliseconds = candidates === undefined ? LONGEST_EPOCH_MS : undefined;
  return { kind: EPOCH, policy: { ...policy, params }, input, deadline, milliseconds };
}

export const SCORE: TaskKind<Batch, (GenomeData | null)[]> = {
  name: 'score',
  run: async (batch, { target }) => (await import('./worst-known.js')).worstKnown(target().program, batch),
  remote: {
    input: object(
      {
        ...space,
        choices: { ...list({ type: 'object', additionalProperties: text }, LIMITS.cells), minItems: 1 },
        known: list(migrant, MOST_MIGRANTS),
        withCatalogue: flag,
        isAny: flag,
      },
      ['isAny'],
    ),
    output: list({ ...object(genome), nullable: true }, LIMITS.cells),
    isOutput: (worst, batch) =>
      worst.length === batch.choices.length &&
      worst.every((member) => !member || ((batch.isAny || member.machines === batch.machines) && fits(member, batch))),
  },
};

export const TASKS: readonly TaskKind[] = [EPOCH, SCORE];
