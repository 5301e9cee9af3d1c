import { ExactTracer, type Traced } from '../linear/exact-tracer.js';
import { addMultiple, type Constraint, constantOf, type Linear, variableOf } from '../linear/form.js';
import { makespanOfJobs } from '../linear/makespan.js';
import { type Instance, mapJobs } from '../model/instance.js';
import { jobsOf, numbersOf } from '../model/variables.js';
import { Exact } from '../numbers/exact.js';
import { readBack } from '../numbers/parse.js';
import { observed } from '../policies/exact-run.js';
import type { Target } from '../policies/target.js';
import { type Affine, type Family, mapTimes } from './finding.js';

/** The instances `base + ξ · slope`, with the numbers in the order of `numbersOf`. */
export interface Ray {
  machines: number;
  base: readonly Exact[];
  slope: readonly Exact[];
}

export type RayTrace = Omit<Family, 'limitProven'>;

const MEMBER_TOLERANCE = Exact.of(1, 1_000_000);

export function rayOf(machines: number, { jobs }: Family): Ray {
  const numbers = numbersOf(jobs);
  return { machines, base: numbers.map((n) => readBack(n.base)), slope: numbers.map((n) => readBack(n.slope)) };
}

export function memberOf({ machines, base, slope }: Ray, xi: Exact): Instance {
  return { machines, jobs: jobsOf(base.map((value, index) => value.add(xi.mul(slope[index])))) };
}

/** The releases and sizes as forms in ξ, for the jobs in the order given. */
export function formsOf({ base, slope }: Ray, order?: readonly number[]): Linear[] {
  const jobs = jobsOf(base.map((value, index) => addMultiple(constantOf(value), slope[index], variableOf(0))));
  return numbersOf(order?.map((job) => jobs[job]) ?? jobs);
}

/** The least and the greatest ξ that the closure of these constraints allows, where it bounds ξ at all. */
export function rangeOf(constraints: readonly Constraint[]): { low?: Exact; high?: Exact } {
  const range: { low?: Exact; high?: Exact } = {};
  for (const { linear } of constraints) {
    const root = linear.constant.div(slopeOf(linear).neg());
    if (slopeOf(linear).sign() > 0) range.low = root.max(range.low ?? root);
    else if (!range.high?.lt(root)) range.high = root;
  }
  return range;
}

/**
 * Runs the policy and the offline schedule `machineOf` with ξ as a symbol, deciding each comparison at `xi`. Returns
 * undefined unless every decision stays the same all the way down to 0. Throws `Untraceable`.
 */
export function traceRay(target: Target, ray: Ray, xi: Exact, machineOf: readonly number[]): RayTrace | undefined {
  const tracer = new ExactTracer();
  const instance = xi.sign() > 0 ? tracer.instance(ray.machines, formsOf(ray), [xi]) : undefined;
  if (!instance) return undefined;
  const run = observed(target, memberOf(ray, xi), (fresh) => tracer.run(fresh, instance));
  const offline = makespanOfJobs(tracer, instance.jobs, machineOf);
  const { low, high } = rangeOf(tracer.constraints);
  const widest = Exact.ONE.max(xi.add(xi));
  const xiMax = high?.lt(widest) ? high : widest;
  if (low?.sign() === 1 || xiMax.le(xi)) return undefined;
  return {
    jobs: mapJobs(instance.jobs, affineOf),
    xi: String(xi),
    xiMax: String(xiMax),
    alg: affineOf(run.makespan),
    opt: affineOf(offline),
    algSchedule: mapTimes(run.schedule, affineOf),
  };
}

function slopeOf(linear: Linear): Exact {
  return linear.terms.get(0) ?? Exact.ZERO;
}

export function affineOf({ linear }: Traced): Affine {
  return { base: String(linear.constant), slope: String(slopeOf(linear)) };
}

export function isNear(ratio: Exact, limit: Exact): boolean {
  return limit.sub(ratio).max(ratio.sub(limit)).le(MEMBER_TOLERANCE);
}
