import type { Assumptions } from './assumptions.js';
import { ALWAYS, anyOf, both, type Condition } from './condition.js';
import type { Node, Path, Question } from './paths.js';

/** Some paths through a step that end alike. */
export interface Outcome<T> {
  result: T;
  /** Within the branch, the instances that take one of the paths. */
  condition: Condition;
  /** One of them. */
  path: Path;
}

/** A procedure that asks questions. */
export interface Step<T> {
  after(question: Question<T>, answer: number): Node<T>;
  isAlike(a: T, b: T): boolean;
  /** Throws, unless the present branch has no instance. */
  fail(error: unknown): void;
}

/** The outcomes that a step may have after `first`. Each instance of the branch meets the condition of its own. */
export function outcomesOf<T>(step: Step<T>, first: Node<T>, assumptions: Assumptions): Outcome<T>[] {
  const list = (start: Node<T>): Outcome<T>[] => {
    for (let node = start; ; ) {
      if (node.kind === 'failure') {
        step.fail(node.error);
        return [];
      }
      if (node.kind === 'end') return [{ result: node.result, condition: ALWAYS, path: node.path }];
      const question: Question<T> = node;
      const usual = question.next.findIndex((next) => next !== undefined);
      let parts: Outcome<T>[][] | undefined;
      for (let answer = 0; answer < question.next.length; answer++) {
        const outcomes = answer === usual ? undefined : under(question, answer);
        if (!outcomes) continue;
        parts ??= [];
        parts[answer] = outcomes;
      }
      // If no other answer is possible, this one needs no rows.
      if (!parts) node = step.after(question, usual);
      else {
        parts[usual] = under(question, usual) ?? [];
        return merged(question, parts);
      }
    }
  };

  /** Undefined only on a checked contradiction. */
  const under = (question: Question<T>, answer: number): Outcome<T>[] | undefined =>
    assumptions.within(question.conditions[answer], () => {
      // A path is run only once a point is known to take it, so the policy meets no state that cannot arise.
      const next = question.next[answer] ?? assumptions.whereFitting(() => step.after(question, answer));
      return next && list(next);
    });

  const merged = ({ conditions }: Question<T>, parts: readonly Outcome<T>[][]): Outcome<T>[] => {
    const outcomes: Outcome<T>[] = [];
    const cases: Condition[][] = [];
    parts.forEach((part, answer) => {
      for (const outcome of part) {
        let place = outcomes.findIndex(({ result }) => step.isAlike(result, outcome.result));
        if (place < 0) place = outcomes.push(outcome) - 1;
        cases[place] ??= [];
        cases[place].push(both(conditions[answer], outcome.condition));
      }
    });
    return outcomes.map(({ result, path }, place) => ({ result, condition: anyOf(cases[place]), path }));
  };

  return list(first);
}
