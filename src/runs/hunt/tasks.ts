import { LIMITS } from '../../core/limits.js';
import type { Space } from '../../engines/instance-search/admission.js';
import { countsIn } from '../../engines/instance-search/counts.js';
import type { Epoch, EpochResult } from '../../engines/instance-search/epoch.js';
import type { GenomeData } from '../../engines/instance-search/genome.js';
import type { Holdings } from '../../engines/instance-search/island.js';
import { MOST_STONES } from '../../engines/instance-search/stones.js';
import { STYLES } from '../../engines/instance-search/styles.js';
import type { RunPlan } from '../../store/runs.js';
import { amount, list, object, text, whole } from '../executors/schemas.js';
import type { Task, TaskKind } from '../executors/task.js';
import type { Batch } from './worst-known.js';

const LONGEST_EPOCH_MS = 1000;
/** In one task. */
export const MOST_MIGRANTS = 1000;

const times = list({ ...amount, maximum: 2 ** 18 }, LIMITS.searchJobs);
const machines = whole(1, LIMITS.searchMachines);
const home = list(whole(0, LIMITS.searchMachines), LIMITS.searchJobs);
const genome = { machines, release: times, size: times, home, ratio: amount, restarts: whole(0, 2 ** 30) };
const members = list(object(genome), 1000);
const count = whole(0, 2 ** 40);
const hash = whole(0, 2 ** 32);
const stone = {
  ...genome,
  behaviour: hash,
  losses: count,
  pattern: hash,
  children: count,
  isEased: { type: 'boolean' },
};
const stones = list(object(stone, ['losses', 'pattern', 'isEased']), 2000);
const move = { from: { type: 'number' }, to: { type: 'number' } };
const easing = object({ ...move, also: object(move) }, ['also']);
const plateau = object({ ratio: amount, easing }, ['easing']);
const cases = list(object({ ...genome, cell: whole(-1, 2 ** 30), broods: count, growths: count }), 10_000);
const grown = object(
  {
    cases,
    easedCases: cases,
    easing: object({ ...move, param: text }, ['param']),
    pass: count,
    turn: whole(0, LIMITS.searchMachines),
    spent: amount,
    reached: whole(0, LIMITS.searchMachines),
    risenAt: count,
  },
  ['easing'],
);
const share = { ...amount, maximum: 1 };
const space = { machines, maxJobs: whole(1, LIMITS.searchJobs) };
export const migrant = object({ ...genome, params: { type: 'object', additionalProperties: { type: 'number' } } }, [
  'params',
]);

export function fits(member: GenomeData, epoch: Space): boolean {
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

function holdingsFit({ members, stones = [], grown }: Holdings, epoch: Space): boolean {
  const all = [...members, ...stones, ...(grown?.cases ?? []), ...(grown?.easedCases ?? [])];
  return all.every((member) => fits(member, epoch)) && (grown?.turn ?? 0) < countsIn(epoch).length;
}

export const EPOCH: TaskKind<Epoch, EpochResult> = {
  name: 'epoch',
  run: async (epoch, context) =>
    (await import('../../engines/instance-search/epoch.js')).runEpoch(context.target(), epoch, context),
  remote: {
    input: object(
      {
        ...space,
        isAny: { type: 'boolean' },
        trials: object(space),
        seed: text,
        scoring: { enum: ['screened', 'exact'] },
        members,
        stones,
        plateau,
        style: whole(0, STYLES.length - 1),
        mostStones: whole(1, MOST_STONES),
        stoneMachines: machines,
        stoneShare: share,
        grown,
        growthShare: share,
        visitors: list(migrant, MOST_MIGRANTS),
        work: { ...amount, maximum: 1e10 },
        candidates: amount,
      },
      ['stones', 'plateau', 'stoneShare', 'mostStones', 'stoneMachines', 'isAny', 'trials', 'grown', 'growthShare'],
    ),
    output: object({ members, stones, plateau, grown, candidates: count, work: amount, seconds: amount }, [
      'stones',
      'plateau',
      'grown',
    ]),
    isInput: (epoch) => holdingsFit(epoch, epoch),
    isOutput: (result, epoch) => result.candidates <= epoch.candidates && holdingsFit(result, epoch),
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
        withCatalogue: { type: 'boolean' },
        isAny: { type: 'boolean' },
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
