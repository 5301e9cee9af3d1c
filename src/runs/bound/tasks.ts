import type { BoundPair } from '../../engines/game-rules/bound.js';
import type { GameEpoch, GameEpochResult } from '../../engines/game-search/epoch.js';
import {
  fits,
  MOST_BATCHES,
  MOST_JOBS,
  MOST_MACHINES,
  type Scored,
  type Tree,
} from '../../engines/game-search/tree.js';
import { amount, list, object, text, whole } from '../executors/schemas.js';
import { deadlineOf, type TaskKind } from '../executors/task.js';

const machines = whole(1, MOST_MACHINES);
const batch = object({
  parent: whole(-1, MOST_BATCHES),
  release: { ...amount, maximum: 1e6 },
  size: { type: 'number', minimum: 1e-9, maximum: 1e6 },
  count: whole(1, MOST_JOBS),
});
const trees = list(object({ machines, batches: list(batch, MOST_BATCHES), ratio: { ...amount, maximum: 3 } }), 1000);

function isInSpace(tree: Scored, epoch: GameEpoch): boolean {
  const isTree = tree.batches.every(({ parent }, index) => parent < index && parent < 0 === (index === 0));
  return isTree && fits(tree, epoch);
}

export const GAME_EPOCH: TaskKind<GameEpoch, GameEpochResult> = {
  name: 'game-epoch',
  run: async (epoch, limits) =>
    (await import('../../engines/game-search/epoch.js')).runGameEpoch(epoch, deadlineOf(limits)),
  remote: {
    input: object({
      machines,
      maxJobs: whole(1, MOST_JOBS),
      maxBatches: whole(1, MOST_BATCHES),
      seed: text,
      parents: trees,
      known: list(amount, 10_000),
      work: { ...amount, maximum: 1e9 },
      candidates: amount,
    }),
    output: object({ found: trees, candidates: whole(0, 2 ** 40) }),
    isInput: (epoch) => epoch.parents.every((tree) => isInSpace(tree, epoch)),
    isOutput: ({ found, candidates }, epoch) =>
      candidates <= epoch.candidates &&
      found.every((tree) => tree.machines === epoch.machines && isInSpace(tree, epoch)),
  },
};

/** Its result is null if the tree is too large to decide. */
export const SHARPEN_TREE: TaskKind<Tree, BoundPair | null> = {
  name: 'sharpen-tree',
  run: async (tree, limits) =>
    (await import('../../engines/game-search/sharpen.js')).sharpenTree(tree, 'search', deadlineOf(limits)) ?? null,
};

export const TASKS: readonly TaskKind[] = [GAME_EPOCH, SHARPEN_TREE];
