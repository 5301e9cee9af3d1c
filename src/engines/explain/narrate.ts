// Why a policy did what it did on a finding, and what the finding gives for other parameters.
//
// A story runs the policy again, with ξ as a symbol, through a shop that reports each question and comparison. What the
// policy learnt since its last step is the reason for the next. A formula runs it with the parameters as symbols,
// solves the tight rows for the jobs, and turns the other rows into conditions.
//
// Invariants:
// - Reasons come from the policy's own run, in exact numbers. A run that does not end at the finding's ALG is refused.
// - A formula's conditions hold at the finding's own parameters. They are sufficient, and need not be necessary.
//
// For stories, read story.ts (the result), this file and witnessed-shop.ts. For formulas, read formula.ts,
// parametric-run.ts, equations.ts and conditions.ts, which compute with fraction.ts and polynomial.ts: we found no well-kept library
// that cancels multivariate fractions. leftover.ts stands apart, and does the paper's accounting.

import { isDeepStrictEqual } from 'node:util';
import { InputError, RunError } from '../../core/errors.js';
import { affineOf, formsOf, memberOf, type Ray, rangeOf, rayOf } from '../../core/findings/family.js';
import type { Finding } from '../../core/findings/finding.js';
import { ExactTracer, type Traced } from '../../core/linear/exact-tracer.js';
import { tracedOptimum } from '../../core/linear/traced-optimum.js';
import { Untraceable } from '../../core/linear/untraceable.js';
import { arrivalOrder, type Instance, instanceFromJson, mapJobs } from '../../core/model/instance.js';
import type { AnyPolicy, Controls, Shop } from '../../core/model/policy.js';
import { type Observer, Simulator } from '../../core/model/simulator.js';
import { numbersOf } from '../../core/model/variables.js';
import { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import { muted } from '../../core/policies/checks/printing.js';
import { observed, provenOptimum } from '../../core/policies/exact-run.js';
import { makeTarget, type Target } from '../../core/policies/target.js';
import { programFrom } from '../../core/policies/user-program.js';
import { type Reason, type Story, type StoryStep, storyOfSchedule } from './story.js';
import { type Listener, witnessedShop } from './witnessed-shop.js';

/** The finding's instances, as a ray even if there is only one, and the ξ of its own. */
export function rayAndXi({ instance, family }: Finding): { ray: Ray; xi: Exact } {
  if (family) return { ray: rayOf(instance.machines, family), xi: readBack(family.xi) };
  const base = numbersOf(instanceFromJson(instance).jobs);
  return { ray: { machines: instance.machines, base, slope: base.map(() => Exact.ZERO) }, xi: Exact.ZERO };
}

/** Runs the policy on a finding again, with ξ as a symbol, and notes what decided each step. */
export function narrate(target: Target, finding: Finding): Story {
  const { ray, xi } = rayAndXi(finding);
  const member = memberOf(ray, xi);
  const order = arrivalOrder(member.jobs);
  const tracer = new ExactTracer();
  const instance = tracer.instance(ray.machines, formsOf(ray, order), [xi]) as Instance<Traced>;
  const optimum = (jobs: Instance<Traced>['jobs']): Traced =>
    finding.family
      ? tracedOptimum(tracer, { ...instance, jobs })
      : tracer.constant(provenOptimum({ ...instance, jobs: mapJobs(jobs, ({ value }) => value) }));
  const { steps, makespan } = muted(() =>
    observed(target, member, (fresh) => new Narrator(fresh, tracer, instance, order).run(optimum)),
  );
  const { low, high } = rangeOf(tracer.constraints);
  if (!makespan.value.eq(readBack(finding.alg.exact)) || low?.sign() === 1)
    throw new RunError(`the policy does not run as finding ${finding.id} says; "adversary verify" tells why`);
  const claimed = finding.family && readBack(finding.family.xiMax);
  return {
    steps,
    rule: { isGeneral: target.policy.act !== undefined, description: target.policy.description },
    xiMax: claimed ? String(high?.lt(claimed) ? high : claimed) : undefined,
  };
}

/** With reasons for a built-in policy. A user's code is never at hand here, so its story has only the events. */
export function storyOf(finding: Finding): Story {
  const { name, hash, params } = finding.policy;
  try {
    return hash ? storyOfSchedule(finding) : narrate(makeTarget(programFrom(name), params), finding);
  } catch (error) {
    if (error instanceof Untraceable || error instanceof RunError || error instanceof InputError)
      return storyOfSchedule(finding);
    throw error;
  }
}

const MOST_ALIKE = 8;

class Narrator implements Listener, Observer<Traced> {
  private readonly steps: StoryStep[] = [];
  private readonly begun = new Set<number>();
  private readonly arrived = new Set<number>();
  /** What the policy has learnt since its last step. */
  private reasons: Reason[] = [];
  /** The same by their values, since a rule may make thousands of comparisons in one step. */
  private readonly byGist = new Map<string, Reason[]>();
  private shop: Shop<Traced> | undefined;
  private isDeciding = false;

  constructor(
    private readonly target: Target,
    private readonly tracer: ExactTracer,
    private readonly instance: Instance<Traced>,
    private readonly order: readonly number[],
  ) {}

  run(optimum: (released: Instance<Traced>['jobs']) => Traced): { steps: StoryStep[]; makespan: Traced } {
    const { machines, jobs } = this.instance;
    const simulator = new Simulator<Traced>({
      math: this.tracer,
      policy: this.listeningPolicy(),
      params: {},
      capacity: jobs.length,
      observer: this,
      column: (length) => new Array(length),
      optimum: (_, count) => optimum(jobs.slice(0, count)),
    });
    simulator.run(
      machines,
      jobs.length,
      jobs.map(({ release }) => release),
      jobs.map(({ size }) => size),
    );
    return { steps: this.steps, makespan: simulator.clock[0] };
  }

  private listeningPolicy(): AnyPolicy {
    const { policy } = this.target;
    let view: Controls;
    const init = (shop: Shop): unknown => {
      this.shop = shop as unknown as Shop<Traced>;
      view = witnessedShop(shop as unknown as Controls<Traced>, this.target, this.tracer, this.order, this);
      return policy.init?.(view);
    };
    const replace = (_: Shop, job: number, state: unknown): number | undefined => {
      const victim = policy.replace?.(view, job, state) ?? undefined;
      this.isDeciding = victim !== undefined;
      if (victim === undefined) this.tell('wait', job);
      return victim;
    };
    const act = (shop: Shop, job: number | undefined, state: unknown): void => {
      this.isDeciding = true;
      policy.act?.(view, job, state);
      if (job !== undefined && !this.arrived.has(job)) this.tell('wait', job);
      else if (this.reasons.length > 0 && shop.pendingCount > 0) this.tell('wait');
      this.takeReasons();
    };
    return policy.act ? { init, act } : { init, replace };
  }

  learns(reason: Reason): void {
    const place = this.target.program.locate?.(new Error());
    const placed = place ? { ...reason, place } : reason;
    const gist = reason.kind === 'comparison' ? JSON.stringify([reason.left.value, reason.right.value]) : reason.kind;
    const alike = (this.byGist.get(gist) ?? []).slice(-MOST_ALIKE);
    if (alike.some((known) => isDeepStrictEqual(known, placed))) return;
    this.byGist.set(gist, [...alike, placed]);
    this.reasons.push(placed);
  }

  setsTimer(time: Traced): void {
    const newcomer = (this.shop?.releasedCount ?? 0) - 1;
    this.tell('timer', newcomer < 0 || this.arrived.has(newcomer) ? undefined : newcomer).until = affineOf(time);
  }

  started(job: number, time: Traced): void {
    const last = this.steps.at(-1);
    const isReplacing = this.isDeciding && last?.action === 'kill' && isDeepStrictEqual(last.time, affineOf(time));
    if (isReplacing) this.reasons.unshift(...(this.steps.pop()?.reasons ?? []));
    if (!this.isDeciding)
      this.reasons = [this.arrived.has(job) ? { kind: 'largest', job: this.order[job] } : { kind: 'free' }];
    const step = this.tell(isReplacing ? 'replace' : this.begun.has(job) ? 'restart' : 'start', job);
    step.until = affineOf(this.tracer.add(time, this.instance.jobs[job].size));
    if (isReplacing) step.victim = last.job;
    this.begun.add(job);
    this.isDeciding = this.target.policy.act !== undefined;
  }

  stopped(job: number, _: Traced, killed: boolean): void {
    this.tell(killed ? 'kill' : 'complete', job);
  }

  private takeReasons(): Reason[] {
    this.byGist.clear();
    return this.reasons.splice(0);
  }

  private tell(action: StoryStep['action'], job?: number): StoryStep {
    const time = affineOf(this.shop?.now as Traced);
    const arrives = job !== undefined && !this.arrived.has(job);
    if (job !== undefined) this.arrived.add(job);
    const step = { time, action, job: job === undefined ? job : this.order[job], arrives, reasons: this.takeReasons() };
    this.steps.push(step);
    return step;
  }
}
