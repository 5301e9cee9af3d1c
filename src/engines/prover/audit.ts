// A proof is about the prover's picture of a policy. The audit compares that picture with the real simulator, on
// concrete instances of the regions that the prover walks. It can only stop a proof, so none of it has to be trusted.
import { PolicyError } from '../../core/errors.js';
import { FloatProgramme } from '../../core/linear/float-programme.js';
import { type Constraint, valueAt } from '../../core/linear/form.js';
import type { Instance, Stint } from '../../core/model/instance.js';
import { jobsOf, variableCount } from '../../core/model/variables.js';
import { Exact } from '../../core/numbers/exact.js';
import { simplestFraction } from '../../core/numbers/floats.js';
import { blame, runExactly, runUnguarded } from '../../core/policies/exact-run.js';
import type { Target } from '../../core/policies/target.js';
import type { Assumptions } from './assumptions.js';
import { decideExactly } from './exact-decision.js';
import type { Form } from './forms.js';
import type { Action, Position } from './lazy-shop.js';

/** Up to this many jobs, every region is audited. A general rule has far more regions. */
const SMALL_JOB_COUNT = { replace: 4, act: 3 };
/** At that count a region may have hundreds of parts, one for each way to settle its choices, so these many are drawn. */
const DRAWN_PARTS = 2;
/** Beyond that, the work between two audits doubles up to this, which keeps their cost near a twentieth. */
const LONGEST_GAP = 15_000;
const FIRST_GAP = 200;
const LARGEST_TIME = 1e12;
const SCALE = Exact.of(100);

export class Audit {
  private seed: number;
  private gap: number;
  private due: number;
  /** A kill in the last call is rare and says most, so every other audit waits a while for one. */
  private wantsKill = false;

  /** `answers` lead to the branch in which the work begins. They seed the sample. */
  constructor(
    private readonly target: Target,
    private readonly instance: Instance<Form>,
    answers: readonly number[],
  ) {
    this.seed = answers.reduce((seed, answer) => (31 * seed + answer + 1) % 2147483646, 7) + 1;
    this.gap = answers.length === 0 ? FIRST_GAP : LONGEST_GAP;
    this.due = answers.length === 0 ? 0 : this.below(LONGEST_GAP);
  }

  /** Looks at the parts of a branch that has come to its end: all, some at random, or none. Returns whether any. */
  visit(end: Position<Form>, assumptions: Assumptions): boolean {
    const { region } = assumptions;
    const beyond = this.instance.jobs.length - SMALL_JOB_COUNT[this.target.policy.act ? 'act' : 'replace'];
    if (beyond < 0) {
      assumptions.inEachPart(() => this.check(end, region.rows));
      return true;
    }
    if (beyond === 0) {
      for (let drawn = 0; drawn < DRAWN_PARTS; drawn++) if (!this.checkOnePart(end, assumptions)) break;
      return true;
    }
    const delay = this.wantsKill && end.actions.at(-2)?.verb !== 'kills' ? this.gap : 0;
    if (region.work < this.due + delay) return false;
    this.wantsKill = !this.wantsKill;
    this.due = region.work + this.gap;
    this.gap = Math.min(2 * this.gap, LONGEST_GAP);
    this.checkOnePart(end, assumptions);
    return true;
  }

  /** Returns whether there may be others. */
  private checkOnePart(end: Position<Form>, assumptions: Assumptions): boolean {
    let hasChoices = false;
    assumptions.inEachPart(
      () => this.check(end, assumptions.region.rows) ?? true,
      (cases) => {
        hasChoices = true;
        return this.below(Math.max(1, cases));
      },
    );
    return hasChoices;
  }

  /** Throws unless the policy does what `end` has recorded, at points of the region of these rows. */
  check(end: Position<Form>, rows: readonly Constraint[]): undefined {
    const { machines, jobs } = this.instance;
    // The other rows only fix the scale, on which no provable policy depends.
    const cone = [...new Set(rows)].filter(({ linear }) => linear.constant.isZero);
    const pointWith = (room: (strict: boolean) => number): Exact[] | undefined =>
      pointOf(variableCount(jobs.length), cone, room);
    const withTies = pointWith(Number);
    const some = (): number => 1 + this.below(9);
    const withFewTies = pointWith(some) ?? pointWith((strict) => (strict ? some() : 0));
    // A policy that reads a time as a plain number is likely to act differently at one of these scales.
    for (const point of [withTies?.map((value) => value.div(SCALE)), withFewTies?.map((value) => value.mul(SCALE))])
      if (point) this.compare(end, { machines, jobs: jobsOf(point) }, point);
  }

  private compare(end: Position<Form>, instance: Instance, point: readonly Exact[]): void {
    const { target } = this;
    const { freshCopy, openCopy } = target.program;
    const at = ({ linear }: Form): Exact => valueAt(linear, point);
    const expected = told(end.actions.map((action) => ({ ...action, time: at(action.time) })));
    for (const policy of [freshCopy?.(false) ?? target.policy, ...(openCopy ? [openCopy()] : [])]) {
      let actual: string;
      try {
        // The prover leaves a `replace` rule at the last arrival.
        const { schedule } = runUnguarded({ ...target, policy }, instance);
        actual = told(actionsIn(schedule).filter(({ time }) => time.le(at(end.clock[0]))));
      } catch (error) {
        runExactly(target, instance);
        throw blame(target, instance, error);
      }
      if (actual !== expected) throw blame(target, instance, disagreement(expected, actual));
    }
  }

  /** Lehmer's generator. */
  private below(count: number): number {
    this.seed = (48271 * this.seed) % 2147483647;
    return this.seed % count;
  }
}

/** A point that leaves each row about so much room. Floats propose it, and the exact simplex is the last resort. */
function pointOf(
  variables: number,
  cone: readonly Constraint[],
  room: (strict: boolean) => number,
): Exact[] | undefined {
  const shifted = cone.map(({ linear, strict }) => ({
    linear: { terms: linear.terms, constant: Exact.of(-room(strict)) },
    strict: false,
  }));
  const guess = new FloatProgramme(variables, LARGEST_TIME, shifted).maximise(() => -1);
  if (!guess) return undefined;
  const point = guess.map((value) => simplestFraction(Math.max(0, value - 1e-7), value + 1e-7));
  if (cone.every(({ linear, strict }) => valueAt(linear, point).sign() >= Number(strict))) return point;
  const decision = decideExactly(variables, shifted);
  return decision.kind === 'feasible' ? decision.point : undefined;
}

function actionsIn(schedule: readonly Stint[]): Action<Exact>[] {
  return schedule.flatMap(({ job, start, end, killed }): Action<Exact>[] => [
    { verb: 'starts', job, time: start },
    ...(killed ? [{ verb: 'kills', job, time: end } as const] : []),
  ]);
}

/** A schedule does not keep the order of the starts and kills within one instant. */
function told(actions: readonly Action<Exact>[]): string {
  return actions
    .toSorted((a, b) => a.time.compare(b.time) || a.job - b.job || Number(a.verb > b.verb) - Number(a.verb < b.verb))
    .map(({ verb, job, time }) => `${verb} J${job + 1} at ${time}`)
    .join(', ');
}

function disagreement(expected: string, actual: string): PolicyError {
  return new PolicyError(
    'the prover and the simulator disagree about it, so nothing is proved. On one instance, the prover takes it that ' +
      `it ${expected}, but it ${actual}. It may use a time other than through shop.math, or depend on more than its shop`,
  );
}
