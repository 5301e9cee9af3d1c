import { GAME_EPOCH, SHARPEN_TREE } from '../runs/bound/tasks.js';
import type { TaskKind } from '../runs/executors/task.js';
import { EPOCH } from '../runs/hunt/tasks.js';
import { EXPLORE, SHARPEN } from '../runs/prove/tasks.js';
import { JUDGE, PROPOSE } from '../runs/tune/tasks.js';

/** Every kind of task, as threads and Redis workers look them up. */
export const TASK_KINDS: ReadonlyMap<string, TaskKind> = new Map(
  [EPOCH, EXPLORE, SHARPEN, GAME_EPOCH, SHARPEN_TREE, PROPOSE, JUDGE].map((kind): [string, TaskKind] => [
    kind.name,
    kind,
  ]),
);
