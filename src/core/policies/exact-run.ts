import { InputError, PolicyError, WrongJob } from '../errors.js';
import { Untraceable } from '../linear/untraceable.js';
import { arrivalOrder, type Instance, instanceToJson } from '../model/instance.js';
import { type PolicyRun, recordRun } from '../model/run.js';
import { exactArithmetic, type OrderedArithmetic } from '../numbers/arithmetic.js';
import type { Exact } from '../numbers/exact.js';
import { solveOptimum } from '../optimum/optimum.js';
import { muted } from './checks/printing.js';
import { TIMED_OUT, withinTime } from './checks/watchdog.js';
import { describeProgram, type PolicyId, type Target } from './target.js';
import { causeOf } from './user-program.js';

/** The policy asked for an optimum that the solver could not prove, so its exact run is unknown. */
export class OptimumOutOfReach extends PolicyError {}

class EndlessLoop extends PolicyError {}

const STATE_ADVICE = 'keep state in `init`, not in variables of the module';

/** No one instance shows this fault, so it carries none. */
export class LeftoverState extends PolicyError {
  constructor(policy: PolicyId) {
    const cause = 'it is not deterministic: its state outlives the run, so its choices depend on earlier instances';
    super(`policy ${describeProgram(policy)} failed: ${cause}; ${STATE_ADVICE}`);
    this.policy = policy;
  }
}

const SLOWEST_OBSERVING = 1000;

/** How long one run of a user's policy may take before it counts as an endless loop. */
function patienceSeconds(jobs: number): number {
  return 2 + jobs / 100;
}

/** The policy's true run, unguarded: the caller must already be under a watchdog. */
export function runUnguarded(
  target: Target,
  { machines, jobs }: Instance,
  math: OrderedArithmetic<Exact> = exactArithmetic,
): PolicyRun<Exact> {
  const order = arrivalOrder(jobs);
  const run = recordRun(math, target, { machines, jobs: order.map((job) => jobs[job]) }, provenOptimum);
  for (const stint of run.schedule) stint.job = order[stint.job];
  return run;
}

export function provenOptimum(released: Instance): Exact {
  const { makespan, proven } = solveOptimum(released);
  if (proven) return makespan;
  throw new OptimumOutOfReach(`it needs the exact optimum of ${released.jobs.length} jobs, which is out of reach`);
}

/** The policy's true run. A user's policy is loaded afresh for it, and then run again to see that it repeats itself. */
export function runExactly(target: Target, instance: Instance): PolicyRun<Exact> {
  return guarded(target, instance, (fresh) => {
    const run = runUnguarded(fresh, instance);
    const repeats = !target.isUsers ? 0 : instance.jobs.length > 1000 ? 1 : 3;
    for (let repeat = 0; repeat < repeats; repeat++) {
      if (fingerprint(muted(() => runUnguarded(fresh, instance))) === fingerprint(run)) continue;
      throw new PolicyError(`it is not deterministic: two runs on one instance differ; ${STATE_ADVICE}`);
    }
    return run;
  });
}

/** The search reuses one copy of a user's policy. This checks that the copy still acts as a fresh one does. */
export function checkForLeftoverState(target: Target, instance: Instance): void {
  if (!target.isUsers) return;
  const fresh = runExactly(target, instance);
  // With an arithmetic of its own, a number that was kept from an earlier run shows too.
  const reused = guarded(target, instance, () => runUnguarded(target, instance, Object.create(exactArithmetic)));
  if (fingerprint(fresh) !== fingerprint(reused)) throw new LeftoverState(target.id);
}

function fingerprint({ schedule }: PolicyRun<Exact>): string {
  return schedule.map(({ job, start, end }) => `${job} ${start} ${end}`).join();
}

/**
 * Runs a freshly loaded copy of the policy on one instance, so that no result depends on what ran before. Any
 * misbehaviour becomes an error that carries the instance.
 */
export function guarded<T>(
  target: Target,
  instance: Instance,
  task: (fresh: Target) => T,
  seconds: number = patienceSeconds(instance.jobs.length),
): T {
  const fresh = { ...target, policy: target.program.freshCopy?.(true) ?? target.policy };
  const work = (): T => task(fresh);
  try {
    if (!target.program.hash) return work();
    const began = process.cpuUsage();
    let result = withinTime(seconds, work);
    // Time also runs out for a process that was suspended or starved, which is no fault of the policy.
    if (result === TIMED_OUT && process.cpuUsage(began).user < seconds * 2.5e5) result = withinTime(2 * seconds, work);
    if (result !== TIMED_OUT) return result;
    throw new EndlessLoop(`it seems to loop forever: one run took more than ${Math.floor(seconds)} s`);
  } catch (error) {
    throw blame(target, instance, error);
  }
}

/**
 * The same for an exact run that records what the policy does. That can be slow through no fault of the policy, so
 * the plain run, which takes the same steps, decides whether it loops.
 */
export function observed<T>(target: Target, instance: Instance, task: (fresh: Target) => T): T {
  try {
    return guarded(target, instance, task);
  } catch (error) {
    if (!(error instanceof EndlessLoop)) throw error;
    guarded(target, instance, (fresh) => muted(() => runUnguarded(fresh, instance)));
    return guarded(target, instance, task, SLOWEST_OBSERVING * patienceSeconds(instance.jobs.length));
  }
}

/** Leaves alone an error that did not come from the policy. */
export function blame({ program, id }: Target, instance: Instance, error: unknown): unknown {
  if (error instanceof Untraceable) return error;
  const place = program.locate?.(error);
  const isOurs = error instanceof Error && place === undefined && !(error instanceof PolicyError);
  if (isOurs && (!program.hash || error instanceof InputError)) return error;
  if (error instanceof PolicyError && error.policy) return error;
  const Failure = [OptimumOutOfReach, EndlessLoop].find((kind) => error instanceof kind) ?? PolicyError;
  const told =
    error instanceof WrongJob ? error.told(`J${arrivalOrder(instance.jobs)[error.job] + 1}`) : causeOf(error);
  const cause = told + (error instanceof PolicyError ? '' : (program.advice ?? ''));
  const failure = new Failure(`policy ${describeProgram(id)} failed${place ? ` (${place})` : ''}: ${cause}`);
  failure.policy = id;
  failure.instance = instanceToJson(instance);
  return failure;
}
