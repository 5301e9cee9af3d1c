import { type Affine, affineAt, type Finding, mapTimes } from '../../core/findings/finding.js';
import { standardForm } from '../../core/findings/standard-form.js';
import { mapJobs } from '../../core/model/instance.js';
import { readBack } from '../../core/numbers/parse.js';

/** How a policy arrived at a number. */
export type Expression =
  | { kind: 'size' | 'release' | 'start' | 'done' | 'remaining'; job: number }
  | { kind: 'now' | 'optimum' | 'lowerBound' }
  | { kind: 'parameter'; name: string }
  | { kind: 'constant'; value: string }
  | { kind: 'add' | 'sub' | 'mul' | 'div' | 'min' | 'max'; left: Expression; right: Expression };

export function operandsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'add':
    case 'sub':
    case 'mul':
    case 'div':
    case 'min':
    case 'max':
      return [expression.left, expression.right];
    default:
      return [];
  }
}

export interface Quantity {
  expression: Expression;
  value: Affine;
}

export type Sign = '<' | '<=' | '>' | '>=' | '=' | '!=';

/** Something that the policy learnt. `place` is the line of a user's file that asked. */
export type Reason = { place?: string } & (
  | { kind: 'comparison'; left: Quantity; sign: Sign; right: Quantity }
  | { kind: 'largest' | 'smallest'; job: number }
  | { kind: 'free' }
);

export interface StoryStep {
  time: Affine;
  action: 'start' | 'restart' | 'replace' | 'kill' | 'wait' | 'timer' | 'complete';
  /** Absent where the policy set a timer, or looked at the shop and did nothing, without an arrival. */
  job?: number;
  /** Whether the job arrives in this step. */
  arrives?: boolean;
  victim?: number;
  /** When a job that starts is due to end, or when the timer rings. */
  until?: Affine;
  reasons: Reason[];
}

/** A run, step by step. Jobs are counted as the finding lists them. */
export interface Story {
  steps: StoryStep[];
  /** The policy's kind and its own description, unless only the schedule is known. */
  rule?: { isGeneral: boolean; description?: string };
  /** For a family, the story holds for every ξ between 0 and this. */
  xiMax?: string;
}

/** Its two sides meet as ξ → 0, so the least change of the rule or the instance would turn it. */
export function isTight(reason: Reason): boolean {
  return reason.kind === 'comparison' && reason.left.value.base === reason.right.value.base;
}

/**
 * A rule's own test has a parameter in it, where its sorting and bookkeeping have none, and it acts right after the
 * last test. So those come first, from the last one back, and then the tight ones.
 */
export function decidingFirst(reasons: readonly Reason[]): Reason[] {
  const known = new Map<Expression, boolean>();
  const hasParameter = (part: Expression): boolean => {
    if (!known.has(part)) known.set(part, part.kind === 'parameter' || operandsOf(part).some(hasParameter));
    return known.get(part) as boolean;
  };
  const comparisons = reasons.filter((reason) => reason.kind === 'comparison').reverse();
  const tests = comparisons.filter(
    ({ left, right }) => hasParameter(left.expression) || hasParameter(right.expression),
  );
  const first = tests.length > 0 ? tests : comparisons.slice(0, 1);
  return [...new Set([...first.filter(isTight), ...first, ...reasons.filter(isTight), ...reasons])];
}

export function fixed(base: string): Affine {
  return { base, slope: '0' };
}

export function isSame(a: Affine, b: Affine): boolean {
  return a.base === b.base && a.slope === b.slope;
}

/** What the schedule alone tells, for a policy whose code is not at hand. */
export function storyOfSchedule(given: Finding): Story {
  const { family, instance, algSchedule } = standardForm(given);
  const jobs = family?.jobs ?? mapJobs(instance.jobs, fixed);
  const schedule = family?.algSchedule ?? mapTimes(algSchedule, fixed);
  const steps: StoryStep[] = schedule.flatMap(({ job, end, killed }) =>
    killed ? [] : { time: end, action: 'complete', job, reasons: [] },
  );
  const begun = new Set<number>();
  const lastOn = new Map<number, (typeof schedule)[number]>();
  const unreplaced = new Set(schedule.filter((stint) => stint.killed));
  const arrived = new Set<number>();
  const starts = schedule.map((stint): StoryStep => {
    const { job, machine, start, end, killed } = stint;
    const before = lastOn.get(machine);
    const victim = before?.killed && isSame(before.end, start) ? before : undefined;
    const action = victim ? 'replace' : begun.has(job) ? 'restart' : 'start';
    const arrives = !begun.has(job) && isSame(start, jobs[job].release);
    if (arrives) arrived.add(job);
    if (victim) unreplaced.delete(victim);
    begun.add(job);
    lastOn.set(machine, stint);
    return { time: start, action, job, arrives, victim: victim?.job, until: killed ? undefined : end, reasons: [] };
  });
  for (const { job, end } of unreplaced) steps.push({ time: end, action: 'kill', job, reasons: [] });
  steps.push(...starts);
  for (const [job, { release }] of jobs.entries())
    if (!arrived.has(job)) steps.push({ time: release, action: 'wait', job, arrives: true, reasons: [] });
  const xi = readBack(family?.xi ?? '0');
  const timed = steps.map((step) => ({ step, at: affineAt(step.time, xi) })).sort((a, b) => a.at.compare(b.at));
  return { steps: timed.map(({ step }) => step), xiMax: family?.xiMax };
}
