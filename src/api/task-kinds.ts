import { EPOCH, SHARPEN } from '../hunt/tasks.js';
import type { TaskKind } from '../runs/task.js';

/** Every kind of task, as threads and Redis workers look them up. */
export const TASK_KINDS: ReadonlyMap<string, TaskKind> = new Map(
  [EPOCH, SHARPEN].map((kind): [string, TaskKind] => [kind.name, kind]),
);
