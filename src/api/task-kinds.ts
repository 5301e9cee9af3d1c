import { GAME_EPOCH, SHARPEN_TREE } from '../bound/tasks.js';
import { EPOCH } from '../hunt/tasks.js';
import { EXPLORE, SHARPEN } from '../proofs/tasks.js';
import type { TaskKind } from '../runs/task.js';
import { JUDGE, PROPOSE } from '../tune/tasks.js';

/** Every kind of task, as threads and Redis workers look them up. */
export const TASK_KINDS: ReadonlyMap<string, TaskKind> = new Map(
  [EPOCH, EXPLORE, SHARPEN, GAME_EPOCH, SHARPEN_TREE, PROPOSE, JUDGE].map((kind): [string, TaskKind] => [
    kind.name,
    kind,
  ]),
);
