import { isPast } from '../../core/deadline.js';
import { messageOf } from '../../core/errors.js';
import { Untraceable } from '../../core/linear/untraceable.js';
import type { Instance } from '../../core/model/instance.js';
import { mapParams } from '../../core/model/run.js';
import { jobsOf } from '../../core/model/variables.js';
import type { Exact } from '../../core/numbers/exact.js';
import { muted } from '../../core/policies/checks/printing.js';
import { runExactly } from '../../core/policies/exact-run.js';
import type { Target } from '../../core/policies/target.js';
import { AskingArithmetic } from './asking.js';
import type { Audit } from './audit.js';
import type { Claim } from './claim.js';
import type { Form } from './forms.js';
import { isOver } from './lazy-run.js';
import { LazyShop, type Position } from './lazy-shop.js';
import { type Outcome, outcomesOf, type Step } from './outcomes.js';
import { answersOf, conditionOf, type Node, type Path, Pathfinder } from './paths.js';
import { actsAlike, remembersAlike, type Stage, Steps } from './steps.js';
import type { Value, Values } from './values.js';

/** A subtree, and a guess at its part of the whole. Its runs begin with the outcomes that these answers lead to. */
export interface Branch {
  answers: number[];
  share: number;
}

export interface WalkLimits {
  work: number;
  deadline: number;
  /** The walk stops only at the end of a run. If the paths of one call take it past this work, it gives up. */
  mostWork?: number;
}

/** The time ran out among the paths of one call, where there is no branch to hand back. */
export class Overdue extends Error {}

const OVERDUE_MS = 1000;

/** Follows every outcome of every step, and tests the claim at the end of each run. */
export class Walk {
  /** What was not walked once it had stopped, in the order in which it would have been. */
  readonly left: Branch[] = [];
  counterexample: Instance | undefined;
  isStopped = false;
  /** Whether two paths that act alike were followed apart, for what they remember. */
  hasKeptApart = false;
  private readonly shop: LazyShop<Value>;
  private readonly pathfinder: Pathfinder;
  private readonly steps: Steps;
  private given: readonly number[] = [];
  /** One path through each step so far. */
  private readonly trail: Path[] = [];
  private ends = 0;
  private answers = 0;

  constructor(
    private readonly target: Target,
    values: Values,
    private readonly claim: Claim,
    private readonly audit: Audit,
    private readonly limits: WalkLimits,
  ) {
    this.pathfinder = new Pathfinder(values, claim.assumptions);
    const params = mapParams(target, (value) => values.forms.constant(value));
    const math = new AskingArithmetic(values, this.pathfinder);
    this.shop = new LazyShop<Value>(math, claim.instance, params, target.policy.act !== undefined);
    this.steps = new Steps(target, this.shop, this.pathfinder);
  }

  through({ answers, share }: Branch): void {
    this.given = answers;
    const first = this.steps.first();
    if (first.kind === 'end') this.from(first.result, 0, share);
    else if (first.kind === 'failure') this.fail(first.error);
  }

  /** After the watchdog has struck: if a call was under way, the real simulator throws on one of its instances. */
  blameEndlessCall(): void {
    const { assumptions } = this.claim;
    const { isRunning, path } = this.pathfinder;
    const point = isRunning ? assumptions.within(conditionOf(path), () => assumptions.point()) : undefined;
    if (point) muted(() => runExactly(this.target, this.instanceAt(point)));
  }

  /** `asked` of the given answers have been used. */
  private from(stage: Stage, asked: number, share: number): undefined {
    const { shop, given, trail } = this;
    const { call, released } = stage.position;
    const isLastCall = call !== undefined && !shop.mayAct && released === shop.size.length;
    if (isLastCall || isOver(shop, stage.position)) return this.finish(stage, share);
    const step = this.stepAfter(stage, (a, b) => a === b || (call !== undefined && this.endAlike(a, b)));
    let [first, outcomes] = this.outcomesAfter(stage, step);
    if (first && asked < given.length) {
      // The other outcomes belong to other branches, which were handed out with this one.
      while (first.kind === 'question') first = step.after(first, given[asked++]);
      const end = first;
      outcomes = outcomes.filter(({ result }) => end.kind === 'end' && step.isAlike(result, end.result));
    }
    for (const { result, condition, path } of outcomes) {
      trail.push(path);
      if (this.isStopped) this.leave(share / outcomes.length);
      else this.claim.assumptions.within(condition, () => this.from(result, asked, share / outcomes.length));
      trail.pop();
    }
    return undefined;
  }

  /** The end of a run, with the last call of a `replace` rule. What that remembers no longer matters. */
  private finish(stage: Stage, share: number): undefined {
    const { claim, limits } = this;
    let point: Exact[] | undefined;
    if (stage.position.call) {
      const step = this.stepAfter(stage, (a, b) => actsAlike(a.position, b.position));
      for (const { result, condition } of this.outcomesAfter(stage, step)[1])
        point ??= claim.assumptions.within(condition, () => this.counterexampleAt(result.position));
    } else point = this.counterexampleAt(stage.position);
    if (point) {
      this.counterexample = this.instanceAt(point);
      this.leave(share);
    }
    const isLate = ++this.ends % 16 === 0 && isPast(limits.deadline);
    this.isStopped = point !== undefined || isLate || claim.region.work >= limits.work;
    return undefined;
  }

  private counterexampleAt(position: Position<Value>): Exact[] | undefined {
    // Timers are evaluated when they are set, so every time of the shop is linear.
    const end = position as Position<Form>;
    if (this.audit.visit(end, this.claim.assumptions)) this.steps.distrustCopy();
    return this.shop.mayAct ? this.claim.counterexampleAt(end.clock[0]) : this.claim.counterexampleAfter(end);
  }

  private endAlike(a: Stage, b: Stage): boolean {
    if (!actsAlike(a.position, b.position)) return false;
    const isAlike = remembersAlike(a.memory, b.memory);
    this.hasKeptApart ||= !isAlike;
    return isAlike;
  }

  private stepAfter(stage: Stage, isAlike: Step<Stage>['isAlike']): Step<Stage> {
    const after: Step<Stage>['after'] = (question, answer) => {
      if (++this.answers % 64 === 0) this.heedLimits();
      question.next[answer] ??= this.steps.run(stage, { question, answer, before: question.path });
      return question.next[answer];
    };
    return { after, isAlike, fail: (error) => this.fail(error) };
  }

  private heedLimits(): void {
    const { deadline, mostWork = Number.POSITIVE_INFINITY } = this.limits;
    if (this.claim.region.work > mostWork)
      throw new Untraceable('one call has too many paths for a proof beside a search; "prove" has no such limit');
    if (isPast(deadline + OVERDUE_MS)) throw new Overdue();
  }

  private outcomesAfter(stage: Stage, step: Step<Stage>): [first: Node<Stage> | undefined, Outcome<Stage>[]] {
    const { assumptions } = this.claim;
    const first = assumptions.whereFitting(() => this.steps.run(stage, undefined));
    return [first, first ? outcomesOf(step, first, assumptions) : []];
  }

  private leave(share: number): void {
    this.left.push({ answers: this.trail.flatMap(answersOf), share });
  }

  /** The real simulator throws if the policy is at fault. Otherwise it cannot be proved. */
  private fail(error: unknown): void {
    const point = this.claim.assumptions.point();
    if (!point) return;
    muted(() => runExactly(this.target, this.instanceAt(point)));
    if (error instanceof Untraceable) throw error;
    throw new Untraceable(`the policy fails on unknown numbers: ${messageOf(error)}`);
  }

  private instanceAt(point: readonly Exact[]): Instance {
    return { machines: this.shop.machines, jobs: jobsOf(point.slice(0, -1)) };
  }
}
