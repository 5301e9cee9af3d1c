import { Untraceable } from '../../core/linear/untraceable.js';
import type { Exact } from '../../core/numbers/exact.js';
import { parseExact } from '../../core/numbers/parse.js';
import type { Form, Forms } from './forms.js';
import type { Chooser } from './lazy-shop.js';
import type { Region } from './region.js';
import type { Row } from './row.js';

const MOST_QUESTIONS = 4000;

/** A subtree: the answers that lead to it, and a guess at its part of the whole. */
export interface Branch {
  answers: number[];
  share: number;
}

interface Question {
  values: readonly Form[];
  isForLeast: boolean;
  answer: number;
  /** The other answers that are possible, and have not been followed yet. */
  untried: number[];
  /** Whether the answer's rows are in the region. If no other answer is possible, they follow from it anyway. */
  narrows: boolean;
  share: number;
}

/** The region has turned out to be empty, so the run has nowhere to go. */
export const NO_ANSWER = new Error('no answer is possible');

export function timeScaleOfItsOwn(): Untraceable {
  return new Untraceable('the policy compares a time with a constant, so it acts differently at each scale');
}

/** The rows under which the value at `place` is the least, or the greatest. Together, the places cover every case. */
export function rowsFor(values: readonly Form[], place: number, isForLeast: boolean): Row[] {
  const rows: Row[] = [];
  for (let other = 0; other < values.length; other++) {
    if (other === place) continue;
    const lead = isForLeast ? values[other].minus(values[place]) : values[place].minus(values[other]);
    // Only a row with no constant term holds at every scale alike, and the claim fixes the scale.
    if (!lead.isConstant && !lead.linear.constant.isZero) throw timeScaleOfItsOwn();
    // A tie goes to the first of the least and to the last of the greatest, so each point has exactly one answer.
    rows.push(lead.row(isForLeast ? other < place : other > place));
  }
  return rows;
}

/**
 * An arithmetic on linear forms that gives every possible answer to each comparison in turn. A policy cannot be taken
 * back to an earlier question, so it is run again from the start, and gets the same answers up to there.
 */
export class DecisionTree implements Chooser<Form> {
  readonly zero: Form;
  readonly one: Form;
  /** A policy may catch what is thrown at it, so the first such error is kept. */
  failure: unknown;
  private readonly trail: Question[] = [];
  private readonly constants = new Map<number | string, Form>();
  private root: Branch = { answers: [], share: 1 };
  private asked = 0;

  constructor(
    private readonly forms: Forms,
    private readonly region: Region,
  ) {
    this.zero = forms.zero;
    this.one = forms.one;
  }

  /** Readies the first run within a branch. The last one must have been left or finished. */
  enter(branch: Branch): void {
    this.root = branch;
    this.asked = 0;
    this.failure = undefined;
  }

  /** Readies the next run. Returns false once the branch is finished. */
  advance(): boolean {
    const { trail, region } = this;
    // The untried answers cover the rest of the branch only if the run has asked every question on the trail.
    if (this.asked < trail.length) throw notDeterministic();
    this.enter(this.root);
    for (let last = trail.at(-1); last; last = trail.at(-1)) {
      // Rows leave in the reverse order of their coming, so the region is always that of the answers on the trail.
      if (last.narrows) region.widen();
      if (this.takeNextAnswer(last)) return true;
      trail.pop();
    }
    return false;
  }

  /** Gives up on the branch, and returns what is left of it, the present run included. */
  leave(): Branch[] {
    const { trail } = this;
    const left: Branch[] = [];
    const answers = trail.map(({ answer }) => answer);
    for (const [depth, { untried, narrows, share }] of trail.entries()) {
      for (const answer of untried) left.push({ answers: [...answers.slice(0, depth), answer], share });
      if (narrows) this.region.widen();
    }
    left.push({ answers, share: trail.at(-1)?.share ?? this.root.share });
    trail.length = 0;
    return left;
  }

  least(values: readonly Form[]): number {
    return this.ask(values, true);
  }

  greatest(values: readonly Form[]): number {
    return this.ask(values, false);
  }

  private ask(values: readonly Form[], isForLeast: boolean): number {
    if (values.length === 1) return 0;
    if (this.asked === this.trail.length) return this.guarded(() => this.askAfresh(values, isForLeast));
    const question = this.trail[this.asked++];
    // Equal forms are one object, so this tells whether the rows already in force answer this very question.
    let isSame = question.isForLeast === isForLeast && question.values.length === values.length;
    for (let place = 0; place < values.length; place++) isSame &&= question.values[place] === values[place];
    if (!isSame) this.failure ??= notDeterministic();
    if (!isSame) throw this.failure;
    return question.answer;
  }

  private askAfresh(values: readonly Form[], isForLeast: boolean): number {
    const { trail, region, root } = this;
    if (trail.length === MOST_QUESTIONS) throw new Untraceable(`one run makes more than ${MOST_QUESTIONS} comparisons`);
    let untried: number[] = [];
    for (let place = 0; place < values.length; place++) {
      // This fails only on a checked contradiction. An answer that is in doubt is followed.
      if (!region.narrow(rowsFor(values, place, isForLeast))) continue;
      untried.push(place);
      region.widen();
    }
    const narrows = untried.length > 1;
    const isGiven = trail.length < root.answers.length;
    // The other answers on the way to this branch belong to other branches, which `leave` has handed out.
    if (isGiven) untried = untried.filter((place) => place === root.answers[trail.length]);
    const share = (trail.at(-1)?.share ?? root.share) / untried.length;
    const question = { values, isForLeast, answer: 0, untried, narrows, share };
    if (!this.takeNextAnswer(question)) throw NO_ANSWER;
    this.asked = trail.push(question);
    return question.answer;
  }

  private takeNextAnswer(question: Question): boolean {
    const { values, isForLeast, untried, narrows } = question;
    while (untried.length > 0) {
      question.answer = untried.pop() as number;
      if (!narrows || this.region.narrow(rowsFor(values, question.answer, isForLeast))) return true;
    }
    return false;
  }

  private guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      this.failure ??= error;
      throw error;
    }
  }

  constant(value: Exact): Form {
    return this.forms.constant(value);
  }
  of(constant: number | string): Form {
    const form = this.constants.get(constant) ?? this.constant(parseExact(constant));
    this.constants.set(constant, form);
    return form;
  }
  add(a: Form, b: Form): Form {
    return a.plus(b);
  }
  sub(a: Form, b: Form): Form {
    return a.minus(b);
  }
  mul(a: Form, b: Form): Form {
    return a.isConstant || b.isConstant ? a.times(b) : this.guarded(() => a.times(b));
  }
  div(a: Form, b: Form): Form {
    return b.isConstant ? a.over(b) : this.guarded(() => a.over(b));
  }
  lt(a: Form, b: Form): boolean {
    return this.least([b, a]) === 1;
  }
  le(a: Form, b: Form): boolean {
    return this.least([a, b]) === 0;
  }
  gt(a: Form, b: Form): boolean {
    return this.lt(b, a);
  }
  ge(a: Form, b: Form): boolean {
    return this.le(b, a);
  }
  eq(a: Form, b: Form): boolean {
    return this.le(a, b) && this.le(b, a);
  }
  min(a: Form, b: Form): Form {
    return this.le(a, b) ? a : b;
  }
  max(a: Form, b: Form): Form {
    return this.le(a, b) ? b : a;
  }
}

function notDeterministic(): Untraceable {
  return new Untraceable('the policy is not deterministic: given the same answers, it went another way');
}
