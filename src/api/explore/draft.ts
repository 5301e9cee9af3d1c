// Between a draft's text and exact numbers. Most worst cases are families, so ξ stays a symbol while they are edited.

import { at, InputError, quoted } from '../../core/errors.js';
import { certify } from '../../core/findings/certify.js';
import { memberOf, type Ray, traceRay } from '../../core/findings/family.js';
import { type Affine, assignmentOf, exactNumber, type Family, type Finding } from '../../core/findings/finding.js';
import { LIMITS, wholeNumber } from '../../core/limits.js';
import { Untraceable } from '../../core/linear/untraceable.js';
import {
  arrivalOrder,
  checkCombinable,
  type Instance,
  type InstanceJson,
  type Job,
  mapJobs,
  parseQuantity,
} from '../../core/model/instance.js';
import { numbersOf } from '../../core/model/variables.js';
import { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import { solveOptimum } from '../../core/optimum/optimum.js';
import type { Budget } from '../../core/optimum/whole.js';
import { muted } from '../../core/policies/checks/printing.js';
import { makeTarget, type Program, type Target } from '../../core/policies/target.js';
import { approximately, PLAIN, spellAffine } from '../../formats/text/notation.js';
import type { Draft } from './protocol.js';

/** A certificate's ratio has to be within 1e-6 of its limit. */
const DEFAULT_XI = '1e-9';
const XI = /ξ|xi/g;

/** `base + slope · ξ`. */
export interface Quantity {
  base: Exact;
  slope: Exact;
}

/** A draft in exact numbers. */
export interface Reading {
  jobs: Job<Quantity>[];
  xi: Exact;
  instance: Instance;
}

export function constant(base: Exact): Quantity {
  return { base, slope: Exact.ZERO };
}

export function valueWith({ base, slope }: Quantity, xi: Exact): Exact {
  return base.add(slope.mul(xi));
}

function affineOf({ base, slope }: Quantity): Affine {
  return { base: String(base), slope: String(slope) };
}

export function spelled(quantity: Quantity): string {
  return spellAffine(PLAIN, affineOf(quantity));
}

export function decimalOf(value: Exact): string | undefined {
  const decimal = approximately(value, 15);
  return readBack(decimal).eq(value) ? decimal : undefined;
}

/** A file's 1.77 should not come back as 177/100. */
export function shortest(exact: string): string {
  const decimal = decimalOf(readBack(exact)) ?? exact;
  return decimal.length < exact.length ? decimal : exact;
}

export function parseWithXi(text: string): Quantity {
  if (!text.match(XI)) return constant(parseQuantity(text));
  const product = text.replace(/(?<=[\d)])\s*(?=ξ|xi)/g, '*');
  const valueFor = (xi: number): Exact => parseQuantity(product.replace(XI, `(${xi})`));
  try {
    const base = valueFor(0);
    const quantity = { base, slope: valueFor(1).sub(base) };
    if ([2, 7].every((xi) => valueFor(xi).eq(valueWith(quantity, Exact.of(xi))))) return quantity;
  } catch (error) {
    // Its message would quote a text that nobody typed.
    if (!(error instanceof InputError)) throw error;
  }
  throw new InputError(`cannot read ${quoted(text)} as a number plus a multiple of ξ, such as 1/2 - 3ξ`);
}

export function readingOf(machines: number, jobs: Job<Quantity>[], xi: Exact): Reading {
  return { jobs, xi, instance: { machines, jobs: mapJobs(jobs, (quantity) => valueWith(quantity, xi)) } };
}

export function read(draft: Draft): Reading {
  const xi = at('ξ', () => parseQuantity(draft.xi));
  if (xi.sign() <= 0) throw new InputError(`ξ must be more than 0, not ${draft.xi}`);
  const jobs = draft.jobs.map((texts, job) => {
    const [release, size] = (['release', 'size'] as const).map((field) =>
      at(`the ${field} of ${PLAIN.job(job)}`, () => {
        if (texts[field] === '') throw new InputError('it is empty; type a number, or remove the job');
        const quantity = parseWithXi(texts[field]);
        const sign = valueWith(quantity, xi).sign();
        if (sign > 0 || (sign === 0 && field === 'release')) return quantity;
        throw new InputError(`it must be ${field === 'size' ? 'more than 0' : '0 or more'}, not ${texts[field]}`);
      }),
    );
    return { release, size };
  });
  const reading = readingOf(
    wholeNumber('machines', draft.machines === '' ? 'empty' : draft.machines, 1, LIMITS.searchMachines),
    jobs,
    xi,
  );
  checkCombinable(numbersOf(reading.instance.jobs));
  return reading;
}

/** A parameter that an edit of the policy's file has removed is passed over. */
export function targetOf(program: Program, params: Draft['params']): Target {
  const declared = program.policy.params ?? {};
  return makeTarget(
    program,
    Object.fromEntries(Object.entries(params).filter(([key]) => Object.hasOwn(declared, key))),
  );
}

export function draftOf(instance: InstanceJson, params: Draft['params'], family?: Family | null): Draft {
  const { machines, jobs } = instance;
  if (!family) return { machines, jobs: mapJobs(jobs, shortest), params, xi: DEFAULT_XI };
  const xi = String(readBack(family.xi)).replace(/^1\/1(0{3,})$/, (_, zeros) => `1e-${zeros.length}`);
  return { machines, jobs: mapJobs(family.jobs, (affine) => spellAffine(PLAIN, affine)), params, xi };
}

/** What `eval` gives. Where the draft has a ξ and the run is the same for every smaller one, it also has a limit. */
export function findingOf(target: Target, reading: Reading, budget: Budget): Finding {
  const finding = certify(target, reading.instance, 'explore', budget);
  const family = muted(() => familyOf(target, reading, assignmentOf(finding.optSchedule), budget));
  if (!family) return finding;
  const limit = exactNumber(readBack(family.alg.base).div(readBack(family.opt.base)));
  return { ...finding, family, limit, sharpening: 'linear' };
}

function familyOf(target: Target, reading: Reading, machineOf: number[], budget: Budget): Family | undefined {
  const { jobs, xi, instance } = reading;
  if (numbersOf(jobs).every(({ slope }) => slope.isZero)) return undefined;
  const order = arrivalOrder(instance.jobs);
  const numbers = numbersOf(order.map((job) => jobs[job]));
  const ray: Ray = {
    machines: instance.machines,
    base: numbers.map(({ base }) => base),
    slope: numbers.map(({ slope }) => slope),
  };
  const hint = order.map((job) => machineOf[job]);
  try {
    const trace = traceRay(target, ray, xi, hint);
    if (!trace || readBack(trace.opt.base).isZero) return undefined;
    const atZero = solveOptimum(memberOf(ray, Exact.ZERO), { ...budget, hint });
    return {
      ...trace,
      jobs: mapJobs(jobs, affineOf),
      algSchedule: trace.algSchedule.map((stint) => ({ ...stint, job: order[stint.job] })),
      limitProven: atZero.proven && atZero.makespan.eq(readBack(trace.opt.base)),
    };
  } catch (error) {
    if (error instanceof Untraceable) return undefined;
    throw error;
  }
}
