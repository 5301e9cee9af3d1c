// Known bad inputs: the paper's counterexamples, a family of ours, and named adversaries against every policy.
//
// A construction is a function from m, n, ξ and the parameters to jobs. An adversary is played against a policy by
// running the policy on the jobs released so far: it cannot tell whether more will come, so that run shows its position
// when the next move is due.
//
// Invariants:
// - No stated ratio is believed. An instance goes through `certify`, and an adversary through the exact checker.
// - A construction is built only for the machine counts and the ξ for which it is valid.
//
// Read constructions.ts, ramp.ts and this file for the instances. Then adversaries.ts, duel.ts (the paper's √1.5 adversary) and
// play.ts (any adversary).

import { InputError, quoted } from '../../core/errors.js';
import type { Finding } from '../../core/findings/finding.js';
import { type Instance, instanceFromJson } from '../../core/model/instance.js';
import { numbersOf } from '../../core/model/variables.js';
import { Exact } from '../../core/numbers/exact.js';
import { builtInProgram, makeTarget, type Target } from '../../core/policies/target.js';
import { CONSTRUCTIONS, type Construction, type Dimensions } from './constructions.js';

export const DEFAULT_XI = Exact.of(1, 1_000_000);
export const DEFAULT_JOBS = 10;
/** The doubling construction outgrows the limit on magnitudes soon after this. */
export const MOST_JOBS = 300;
const LARGEST_XI = Exact.of(1, 10);

export function constructionNamed(name: string): Construction {
  const construction = CONSTRUCTIONS.find((known) => known.name === name);
  if (construction) return construction;
  throw new InputError(`unknown construction ${quoted(name)}; choose ${CONSTRUCTIONS.map((c) => c.name).join(', ')}`);
}

export function isMadeFor(construction: Construction, { program }: Target): boolean {
  return !program.hash && program.name === construction.policy;
}

/** A construction adapts to the parameters of its own policy, and takes its defaults against any other. */
export function dimensionsFor(construction: Construction, target: Target, m: number, n: number, xi: Exact): Dimensions {
  const own = isMadeFor(construction, target)
    ? target
    : makeTarget(builtInProgram(construction.policy), construction.params);
  return { m, n, xi, params: own.params };
}

/** With the offline machine of each job, if the construction gives them. */
export type Built = Instance & { hint?: number[] };

export function build(construction: Construction, dimensions: Dimensions): Built {
  const { machineRange } = construction;
  const { m, xi } = dimensions;
  if (!construction.fits(dimensions)) throw new InputError(`it is valid for ${machineRange}, not for m = ${m}`);
  if (xi.sign() <= 0 || LARGEST_XI.lt(xi))
    throw new InputError(`it is valid for 0 < xi <= ${LARGEST_XI}, not for xi = ${xi}`);
  const jobs = construction.jobs(dimensions);
  const hint = jobs.flatMap(({ machine }) => machine ?? []);
  return { machines: m, jobs, hint: hint.length > 0 ? hint : undefined };
}

/** Whether a finding is this construction, against a policy and parameters that it was made for. */
export function isConstruction({ policy, instance }: Finding, name: string): boolean {
  const construction = constructionNamed(name);
  if (policy.hash || policy.name !== construction.policy) return false;
  const { params } = makeTarget(builtInProgram(policy.name), policy.params);
  const dimensions = { m: instance.machines, n: instance.jobs.length, params };
  if (!construction.fits({ ...dimensions, xi: DEFAULT_XI }) || construction.bites?.(params) === false) return false;
  // Every number is linear in ξ, so the first that depends on it shows which ξ was meant.
  const numbersAt = (xi: Exact): Exact[] => numbersOf(construction.jobs({ ...dimensions, xi }));
  const [own, atZero, atOne] = [
    numbersOf(instanceFromJson(instance).jobs),
    numbersAt(Exact.ZERO),
    numbersAt(Exact.ONE),
  ];
  if (own.length !== atZero.length) return false;
  const slopes = atOne.map((number, place) => number.sub(atZero[place]));
  const place = slopes.findIndex((slope) => !slope.isZero);
  const xi = place < 0 ? DEFAULT_XI : own[place].sub(atZero[place]).div(slopes[place]);
  return xi.sign() > 0 && own.every((number, index) => number.eq(atZero[index].add(xi.mul(slopes[index]))));
}

/** Each construction on the fewest and on the most machines that fit the search space. */
export function catalogSeeds(target: Target, machines: number, maxJobs: number): Built[] {
  const counts = Array.from({ length: Math.min(machines, maxJobs) }, (_, index) => index + 1);
  return CONSTRUCTIONS.flatMap((construction) => {
    const own = dimensionsFor(construction, target, 1, Math.min(maxJobs, 16), DEFAULT_XI);
    const fitting = counts.filter((m) => construction.fits({ ...own, m }));
    const seeds: Built[] = [];
    // One that is too large is tried again on as many machines as its jobs suggest.
    for (let most = fitting.at(-1); most !== undefined && seeds.length === 0; ) {
      const [built, m] = [build(construction, { ...own, m: most }), most];
      if (built.jobs.length <= maxJobs) seeds.push(built);
      most = fitting.findLast((fewer) => fewer < m && (fewer - 1) * built.jobs.length <= m * maxJobs);
    }
    return seeds[0]?.machines > fitting[0] ? [build(construction, { ...own, m: fitting[0] }), ...seeds] : seeds;
  });
}
