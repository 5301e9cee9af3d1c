import { InputError, quoted } from '../core/errors.js';
import type { RunPlan } from '../store/runs.js';
import type { RunKind } from './engine/kind.js';
import type { TaskKind } from './executors/task.js';

/** The one list of the kinds of run. A kind is loaded when it is needed, and a thread loads only its tasks. */
export const RUN_KINDS = {
  hunt: { entry: () => import('./hunt/kind.js'), tasks: () => import('./hunt/tasks.js') },
  check: { entry: () => import('./hunt/check.js'), tasks: () => import('./hunt/tasks.js') },
  sweep: { entry: () => import('./hunt/sweep.js'), tasks: () => import('./hunt/tasks.js') },
  prove: { entry: () => import('./prove/kind.js'), tasks: () => import('./prove/tasks.js') },
  bound: { entry: () => import('./bound/kind.js'), tasks: () => import('./bound/tasks.js') },
  tune: { entry: () => import('./tune/kind.js'), tasks: () => import('./tune/tasks.js') },
};

export type KindName = keyof typeof RUN_KINDS;
type Kind<Name extends KindName> = Awaited<ReturnType<(typeof RUN_KINDS)[Name]['entry']>>['KIND'];
export type OptionsOf<Name extends KindName> = Parameters<Kind<Name>['plan']>[0];
export type ResultOf<Name extends KindName> = ReturnType<Kind<Name>['resultOf']>;

/** A result with its tag. The tag lies beside it, since the result alone is what the library and `--json` give. */
export type TaggedResult<Name extends KindName = KindName> = {
  [One in Name]: { kind: One; result: ResultOf<One> };
}[Name];

export type AnyKind = RunKind<unknown, RunPlan, unknown>;

/** The name may come from a database that a later release wrote. */
export async function runKindNamed(name: string): Promise<AnyKind> {
  if (Object.hasOwn(RUN_KINDS, name)) return (await RUN_KINDS[name as KindName].entry()).KIND;
  throw new InputError(`this release knows no run of the kind ${quoted(String(name))}`);
}

/** How threads and Redis workers look up a task. So no two kinds of task may have one name. */
export async function taskKindNamed(name: string): Promise<TaskKind | undefined> {
  for (const { tasks } of Object.values(RUN_KINDS)) {
    const kind = (await tasks()).TASKS.find((task) => task.name === name);
    if (kind) return kind;
  }
  return undefined;
}
