// All that the page shows of a draft. The page only draws it.

import { InputError, PolicyError, RunError } from '../../core/errors.js';
import { contradictedBound, type Finding } from '../../core/findings/finding.js';
import { Untraceable } from '../../core/linear/untraceable.js';
import { parseQuantity } from '../../core/model/instance.js';
import type { Parameter } from '../../core/model/policy.js';
import { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import { DEFAULT_BUDGET } from '../../core/optimum/optimum.js';
import { muted } from '../../core/policies/checks/printing.js';
import type { Program, Target } from '../../core/policies/target.js';
import { type ProgramSource, programFrom } from '../../core/policies/user-program.js';
import { decidingFirst } from '../../engines/explain/story.js';
import { layOut, timeAxis } from '../../formats/figures/finding-figure.js';
import { approximately, cutDecimal, PLAIN, spellAffine, truncated } from '../../formats/text/notation.js';
import { explainedSteps } from '../explain.js';
import { findingOf, parseWithXi, type Reading, read, shortest, targetOf } from './draft.js';
import { parseLength, powerOfTenUpTo, stopOf } from './moves.js';
import type { Draft, EventView, Flawed, Outcome, ParameterView, Shown, View, ViewRequest } from './protocol.js';
import { withJobNumber } from './ties.js';

/** A few milliseconds. */
const QUICK_BUDGET = { steps: 400_000 };
const MOST_REASONS = 12;
const LONGEST_EXACT = 24;
const LONGEST_TIME = 10;
const PLACES = 6;

/** The policy's file as it is now. */
export type PolicyState = { source: ProgramSource } | { problem: string };

export function viewOrFlaw(policy: PolicyState, request: ViewRequest): View | Flawed {
  try {
    return viewOf(policy, request);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Without the fields of the parameters, a flawed one could not be put right.
    const { program } = loaded(policy);
    return { flaw: error.message, policy: program && policyOf(program, request.draft.params) };
  }
}

/** Throws if the draft is flawed. If the policy is, the view says so and still has the jobs. */
export function viewOf(policy: PolicyState, request: ViewRequest): View {
  const { draft, width, move, isThorough } = request;
  let reading = read(draft);
  const { program, problem: flaw } = loaded(policy);
  let target = program && targetOf(program, draft.params);
  const moved = move && stopOf(move, reading, target);
  if (move && moved) {
    const { handle } = move;
    reading = withJobNumber(reading, handle, parseWithXi(moved.text));
    if (program && handle.kind === 'parameter')
      target = targetOf(program, { ...draft.params, [handle.name]: moved.text });
  }
  const { finding, problem = flaw } = target ? ran(target, reading, isThorough) : {};
  const horizon = String(horizonOf(reading, finding, request));
  const xOf = timeAxis(width, horizon);
  const view: View = {
    moved,
    width,
    horizon,
    axis: { x: xOf('0'), length: xOf(horizon) - xOf('0') },
    lanes: reading.instance.jobs.map(({ release, size }) => ({
      x: xOf(String(release)),
      length: xOf(String(size)) - xOf('0'),
      release: release.toNumber(),
      size: size.toNumber(),
    })),
    policy: target && policyOf(target.program, target.id.params),
    outcome: finding && outcomeOf(finding, width, horizon),
    problem,
  };
  return target && finding && isThorough ? { ...view, ...eventsOf(target, finding, xOf) } : view;
}

function loaded(policy: PolicyState): { program?: Program; problem?: string } {
  try {
    return 'source' in policy ? { program: programFrom(policy.source) } : policy;
  } catch (error) {
    if (error instanceof InputError || error instanceof PolicyError) return { problem: error.message };
    throw error;
  }
}

/** What the policy prints reaches the terminal once for each change, and not for each moment of a drag. */
function ran(target: Target, reading: Reading, isThorough: boolean): { finding?: Finding; problem?: string } {
  try {
    if (isThorough) return { finding: findingOf(target, reading, DEFAULT_BUDGET) };
    return { finding: muted(() => findingOf(target, reading, QUICK_BUDGET)) };
  } catch (error) {
    if (error instanceof PolicyError) return { problem: error.message };
    throw error;
  }
}

/** It leaves room for ALG to jump, so that the axis seldom changes under the pointer.  */
function horizonOf(reading: Reading, finding: Finding | undefined, { horizon, isDragging }: ViewRequest): Exact {
  const ends = reading.instance.jobs.reduce((end, { release, size }) => end.max(release.add(size)), Exact.ZERO);
  const [alg, opt] = finding ? [readBack(finding.alg.exact), readBack(finding.opt.exact)] : [ends, ends];
  const largest = reading.instance.jobs.reduce((most, { size }) => most.max(size), Exact.ZERO);
  const [half, twoJobs] = [opt.div(Exact.of(2)), largest.add(largest)];
  const wanted = alg.mul(Exact.of(21, 20)).max(opt.add(half.lt(twoJobs) ? half : twoJobs));
  const kept = horizon === undefined ? undefined : parseLength(horizon);
  if (kept && alg.le(kept) && (isDragging || !finding || kept.le(wanted.mul(Exact.of(5, 4))))) return kept;
  const grain = powerOfTenUpTo(wanted.div(Exact.of(100)));
  return Exact.of(wanted.div(grain).floor()).mul(grain);
}

function shown(exact: string): Shown {
  return { exact, decimal: cutDecimal(readBack(exact), PLACES, '…') };
}

function short(exact: string, text: string = shortest(exact)): string {
  return text.length <= LONGEST_EXACT ? text : `≈ ${approximately(readBack(exact), 9)}`;
}

function outcomeOf(finding: Finding, width: number, horizon: string): Outcome {
  const { alg, opt, ratio, lowerBound, optProven, family, limit } = finding;
  const atMost = readBack(alg.exact).div(readBack(lowerBound.exact));
  // The axis of a family is labelled by limits, which is true to the eye only while ξ is too small to see.
  const isXiHidden = family && readBack(family.xi).mul(Exact.of(10_000)).le(readBack(horizon));
  const theorem = contradictedBound(finding);
  return {
    ratio: shown(ratio.exact),
    alg: short(alg.exact, family ? spellAffine(PLAIN, family.alg) : undefined),
    opt: short(opt.exact, family ? spellAffine(PLAIN, family.opt) : undefined),
    gap: optProven
      ? undefined
      : {
          optAtLeast: short(lowerBound.exact),
          ratioAtMost: truncated(atMost.add(Exact.of(1, 10 ** PLACES)), PLACES),
        },
    limit: family && limit ? { ...shown(limit.exact), isProven: family.limitProven } : undefined,
    alarm: theorem && `This exceeds the proven bound ${theorem.ratio} (${theorem.source}): a bug or a discovery.`,
    figure: layOut(isXiHidden ? finding : { ...finding, family: null }, width, horizon),
  };
}

function policyOf(program: Program, params: Draft['params']): View['policy'] {
  const placeOf = (name: string, { default: usual }: Parameter): number => {
    try {
      return parseQuantity(params[name] ?? usual).toNumber();
    } catch {
      return parseQuantity(usual).toNumber();
    }
  };
  const { name, policy } = program;
  const parameters = Object.entries(policy.params ?? {}).map(([key, declared]) =>
    parameterView(key, declared, placeOf(key, declared)),
  );
  return { name, description: String(policy.description ?? ''), parameters };
}

function parameterView(name: string, declared: Parameter, at: number): ParameterView {
  const [least, most] = [declared.min ?? declared.above, declared.max ?? declared.below].map((bound) =>
    bound === undefined ? undefined : parseQuantity(bound).toNumber(),
  );
  const usual = parseQuantity(declared.default).toNumber();
  const room = Math.max(declared.integer ? 5 : 1, Math.abs(usual));
  const low = least ?? Math.min(at, Math.floor(usual - room));
  const high = most ?? Math.max(at, low + room, Math.ceil(usual + (usual - low)));
  const description = String(declared.description ?? '');
  return { name, symbol: PLAIN.parameter(name), description, default: String(declared.default), at, low, high };
}

function eventsOf(target: Target, finding: Finding, xOf: (time: string) => number): Pick<View, 'events' | 'problem'> {
  try {
    const events = explainedSteps(target, finding, decidingFirst).map((step): EventView => {
      const reasons = step.reasons.slice(0, MOST_REASONS);
      const label = step.when.length <= LONGEST_TIME ? step.when : `≈ ${approximately(readBack(step.time.exact), 5)}`;
      return { ...step, label, reasons, omitted: step.reasons.length - reasons.length, x: xOf(step.time.exact) };
    });
    return { events };
  } catch (error) {
    if (!(error instanceof RunError || error instanceof Untraceable)) throw error;
    return { events: [], problem: `the events cannot be told: ${error.message}` };
  }
}
