import { Untraceable } from '../../core/linear/untraceable.js';
import type { Oracle } from './asking.js';
import type { Assumptions } from './assumptions.js';
import { ALWAYS, both, type Condition } from './condition.js';
import type { Value, Values } from './values.js';

const MOST_QUESTIONS = 4000;

/** The answers so far, the latest first. */
export type Path = { question: Question<unknown>; answer: number; before: Path } | undefined;

export interface Question<T> {
  kind: 'question';
  values: readonly Value[];
  isForLeast: boolean;
  /** Where each answer is right. Together they cover every instance. */
  conditions: Condition[];
  /** What follows each answer that has been tried. */
  next: (Node<T> | undefined)[];
  path: Path;
}

export type Node<T> =
  Question<T> | { kind: 'end'; result: T; path: Path } | { kind: 'failure'; error: unknown; path: Path };

/**
 * Finds the paths through a procedure that asks questions. A procedure cannot be taken back to an earlier question, so
 * it is run again from its start, and gets the same answers up to there.
 */
export class Pathfinder implements Oracle {
  isRunning = false;
  /** What the latest run has been answered. */
  path: Path;
  /** The answers that it has yet to get again, the next one last. */
  private script: NonNullable<Path>[] = [];
  private asked = 0;
  private first: Node<unknown> | undefined;
  private failure: unknown;

  constructor(
    private readonly values: Values,
    private readonly assumptions: Assumptions,
  ) {}

  /** Runs the procedure along a path, and on to an end. Returns the first node after the path. */
  run<T>(procedure: () => T, path: Path): Node<T> {
    this.script.length = this.asked = 0;
    for (let step = path; step; step = step.before) this.script.push(step);
    this.path = this.first = this.failure = undefined;
    this.isRunning = true;
    try {
      const result = procedure();
      if (this.script.length > 0) this.failure ??= notDeterministic();
      if (this.failure) throw this.failure;
      this.attach({ kind: 'end', result, path: this.path });
    } catch (error) {
      if (this.script.length > 0) return { kind: 'failure', error: this.failure ?? error, path };
      this.attach({ kind: 'failure', error: this.failure ?? error, path: this.path });
    } finally {
      this.isRunning = false;
    }
    return this.first as unknown as Node<T>;
  }

  ask(values: readonly Value[], isForLeast: boolean): number {
    if (this.failure) throw this.failure;
    if (++this.asked > MOST_QUESTIONS) this.fail(new Untraceable(`one call makes over ${MOST_QUESTIONS} comparisons`));
    const step = this.script[this.script.length - 1];
    if (!step) return this.askAfresh(values, isForLeast);
    // The same steps give the same object, so this tells whether it is the question that was answered before.
    let isSame = step.question.isForLeast === isForLeast && step.question.values.length === values.length;
    for (let place = 0; place < values.length; place++) isSame &&= step.question.values[place] === values[place];
    if (!isSame) this.fail(notDeterministic());
    this.path = this.script.pop();
    return step.answer;
  }

  fail(error: unknown): never {
    this.failure ??= error;
    throw error;
  }

  /** Any answer will do, since the caller tries the others. That of the floats' point is likely to be possible. */
  private askAfresh(values: readonly Value[], isForLeast: boolean): number {
    const conditions: Condition[] = [];
    const next: undefined[] = [];
    let answer = -1;
    try {
      for (let place = 0; place < values.length; place++) {
        conditions.push(this.values.first(values, place, isForLeast));
        next.push(undefined);
        if (answer < 0 && this.assumptions.fits(conditions[place])) answer = place;
      }
    } catch (error) {
      this.fail(error);
    }
    const question: Question<unknown> = { kind: 'question', values, isForLeast, conditions, next, path: this.path };
    this.attach(question);
    this.path = { question, answer: Math.max(0, answer), before: this.path };
    return this.path.answer;
  }

  private attach(node: Node<unknown>): void {
    if (this.first && this.path) this.path.question.next[this.path.answer] = node;
    else this.first = node;
  }
}

export function answersOf(path: Path): number[] {
  const answers: number[] = [];
  for (let step = path; step; step = step.before) answers.push(step.answer);
  return answers.reverse();
}

export function conditionOf(path: Path): Condition {
  let condition = ALWAYS;
  for (let step = path; step; step = step.before) condition = both(step.question.conditions[step.answer], condition);
  return condition;
}

function notDeterministic(): Untraceable {
  return new Untraceable('the policy is not deterministic: given the same answers, it went another way');
}
