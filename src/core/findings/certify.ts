import { checkRoots, type Instance, instanceToJson } from '../model/instance.js';
import { numbersOf } from '../model/variables.js';
import { DEFAULT_BUDGET, type OptimumRequest, solveOptimum } from '../optimum/optimum.js';
import { runExactly } from '../policies/exact-run.js';
import type { Target } from '../policies/target.js';
import { assignmentOf, exactNumber, type Finding, FORMAT_VERSION, findingId, scheduleToJson } from './finding.js';

/** Computes ALG and OPT in exact arithmetic. Every finding starts here. */
export function certify(
  target: Target,
  instance: Instance,
  origin: string,
  request: OptimumRequest = DEFAULT_BUDGET,
): Finding {
  checkRoots([...Object.values(target.params), ...numbersOf(instance.jobs)]);
  const run = runExactly(target, instance);
  // The policy's own schedule is an offline one too, so starting from it keeps an unproven ratio at 1 or more.
  const optimum = solveOptimum(instance, { ...request, hint: request.hint ?? assignmentOf(run.schedule) });
  const json = instanceToJson(instance);
  return {
    formatVersion: FORMAT_VERSION,
    id: findingId(target.id, json),
    policy: target.id,
    instance: json,
    alg: exactNumber(run.makespan),
    opt: exactNumber(optimum.makespan),
    lowerBound: exactNumber(optimum.lowerBound),
    ratio: exactNumber(run.makespan.div(optimum.makespan)),
    optProven: optimum.proven,
    restarts: run.restarts,
    algSchedule: scheduleToJson(run.schedule),
    optSchedule: scheduleToJson(optimum.schedule),
    limit: null,
    family: null,
    sharpening: null,
    origin,
  };
}
