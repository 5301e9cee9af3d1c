import { isDeepStrictEqual } from 'node:util';
import { InputError, messageOf, PolicyError, quoted } from '../errors.js';
import { Untraceable } from '../linear/untraceable.js';
import { type Instance, instanceFromJson } from '../model/instance.js';
import { Exact } from '../numbers/exact.js';
import { readBack } from '../numbers/parse.js';
import { type OptimumRequest, solveOptimum } from '../optimum/optimum.js';
import { runExactly } from '../policies/exact-run.js';
import { makeTarget, type Program, type Target } from '../policies/target.js';
import { checkFamily } from './check-family.js';
import { differenceInRun, flawInLabels } from './check-run.js';
import { flawInSchedule } from './check-schedule.js';
import { demand, FalseClaim, Unsettled } from './false-claim.js';
import { isNear, memberOf, rayOf } from './family.js';
import {
  assignmentOf,
  type ExactNumber,
  type Family,
  type Finding,
  findingId,
  mapTimes,
  scheduleToJson,
} from './finding.js';
import { standardForm } from './standard-form.js';

/** The reason why a well-formed finding cannot be accepted, or undefined. */
export function flawInFinding(given: Finding, program: Program, solverSeconds: number): string | undefined {
  try {
    checkFinding(given, program, solverSeconds);
    return undefined;
  } catch (error) {
    if ([FalseClaim, Unsettled, InputError, PolicyError].some((kind) => error instanceof kind)) return messageOf(error);
    throw error;
  }
}

/** Re-checks every claim of a well-formed finding, and throws at the first that fails or cannot be settled. */
export function checkFinding(given: Finding, program: Program, solverSeconds: number): void {
  const finding = standardForm(given);
  const target = makeTarget(program, finding.policy.params);
  // A policy without a name of its own is called after its file, which may have been renamed.
  const name = program.policy.name ?? finding.policy.name;
  demand(name === finding.policy.name, `its policy is called ${quoted(name)}, not ${quoted(finding.policy.name)}`);
  demand(
    isDeepStrictEqual(target.id.params, { ...finding.policy.params }),
    'its parameters are not all given in lowest terms',
  );
  const instance = instanceFromJson(finding.instance);
  const deadline = Date.now() + solverSeconds * 1000;
  const alg = checkRun(finding, target, instance);
  const opt = checkOptimum(finding, instance, deadline);
  checkNumber('the ratio', finding.ratio, alg.div(opt));
  checkLimit(finding, target, alg.div(opt), deadline);
  demand(
    finding.id === findingId({ ...target.id, name }, finding.instance),
    'its id does not match its policy and instance',
  );
}

export function checkNumber(name: string, claimed: ExactNumber, actual: Exact = readBack(claimed.exact)): Exact {
  demand(readBack(claimed.exact).eq(actual), `${name} is ${actual}, not ${claimed.exact}`);
  const value = actual.toNumber();
  demand(
    Math.abs(claimed.value - value) <= 1e-14 * Math.abs(value),
    `the value of ${name} is ${value}, not ${claimed.value}`,
  );
  return actual;
}

function checkRun(finding: Finding, target: Target, instance: Instance): Exact {
  const run = runExactly(target, instance);
  checkNumber('ALG', finding.alg, run.makespan);
  demand(run.restarts === finding.restarts, `the number of restarts is ${run.restarts}, not ${finding.restarts}`);
  const difference = differenceInRun(finding.algSchedule, scheduleToJson(run.schedule));
  demand(!difference, `algSchedule is not what the policy does: ${difference}`);
  const flaw = flawInLabels(instance.machines, mapTimes(finding.algSchedule, readBack));
  demand(!flaw, `algSchedule is not feasible: ${flaw}`);
  return run.makespan;
}

function checkOptimum(finding: Finding, instance: Instance, deadline: number): Exact {
  const opt = checkNumber('OPT', finding.opt);
  const schedule = mapTimes(finding.optSchedule, readBack);
  const flaw = flawInSchedule(instance, schedule, opt);
  demand(!flaw, `optSchedule does not show OPT = ${opt}: ${flaw}`);
  const lowerBound = checkNumber('the lower bound', finding.lowerBound);
  demand(finding.optProven === lowerBound.eq(opt), 'optProven must be true exactly when the lower bound equals OPT');
  demand(finding.optProven || lowerBound.isRational, 'a lower bound short of OPT must be rational');
  const enough = finding.optProven ? undefined : lowerBound;
  proveAtLeast('OPT', instance, lowerBound, { hint: assignmentOf(schedule), deadline, enough });
  return opt;
}

function proveAtLeast(name: string, instance: Instance, bound: Exact, request: OptimumRequest): void {
  const { makespan, lowerBound } = solveOptimum(instance, request);
  demand(bound.le(makespan), `${name} is not at least ${bound}: there is a schedule of makespan ${makespan}`);
  if (lowerBound.lt(bound))
    throw new Unsettled(`${name} could not be proven to be at least ${bound} in the time allowed; raise --time`);
}

function checkLimit(finding: Finding, target: Target, ratio: Exact, deadline: number): void {
  const { limit, family, sharpening } = finding;
  demand((limit === null) === (sharpening === null), 'it must have a limit exactly when it is marked as sharpened');
  demand(!family || sharpening === 'linear', 'only linear sharpening gives a family');
  if (!limit) return;
  const actual = family ? limitOfFamily(finding, family, target, deadline) : ratio;
  checkNumber('the limit', limit, actual);
  demand(isNear(ratio, actual), 'its ratio is not within 1e-6 of its limit');
}

function limitOfFamily(finding: Finding, family: Family, target: Target, deadline: number): Exact {
  try {
    checkFamily(finding, family, target);
  } catch (error) {
    throw error instanceof Untraceable ? new Unsettled(`its family cannot be checked: ${error.message}`) : error;
  }
  const opt = readBack(family.opt.base);
  demand(!opt.isZero, 'its family shrinks to nothing');
  // OPT is continuous in the instance, so its limit is OPT at ξ = 0.
  const atZero = memberOf(rayOf(finding.instance.machines, family), Exact.ZERO);
  if (family.limitProven)
    proveAtLeast('OPT at xi = 0', atZero, opt, { hint: assignmentOf(finding.optSchedule), deadline });
  return readBack(family.alg.base).div(opt);
}
