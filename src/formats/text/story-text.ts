import type { Affine } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import {
  type Expression,
  isSame,
  operandsOf,
  type Quantity,
  type Reason,
  type StoryStep,
} from '../../engines/explain/story.js';
import { jobRuns, listed, type Notation, spellAffine } from './notation.js';

/** A longer expression would hide the point, so only its value is given. */
const MOST_OPERATIONS = 6;
const LETTERS = { size: 'p', release: 'r', start: 's' };

function operationsIn(expression: Expression, room: number): number {
  const operands = operandsOf(expression);
  if (operands.length === 0) return 0;
  if (room < 0) return 1;
  return operands.reduce((count, operand) => count + operationsIn(operand, room - count), 1);
}

function spellExpression(notation: Notation, expression: Expression): string {
  const spell = (part: Expression, ...loose: string[]): string => {
    const text = spellExpression(notation, part);
    const isCompound = part.kind === 'constant' && /^-|[^(]+[+-]/.test(part.value);
    return loose.includes(part.kind) || (loose.length > 0 && isCompound) ? `(${text})` : text;
  };
  switch (expression.kind) {
    case 'size':
    case 'release':
    case 'start':
      return notation.indexed(LETTERS[expression.kind], expression.job);
    case 'done':
    case 'remaining':
      return `${notation.name(expression.kind)}(${notation.job(expression.job)})`;
    case 'now':
      return 't';
    case 'optimum':
      return `${notation.name('OPT')}(t)`;
    case 'lowerBound':
      return `${notation.name('LB')}(t)`;
    case 'parameter':
      return notation.parameter(expression.name);
    case 'constant':
      return notation.number(readBack(expression.value));
    case 'add':
      return `${spell(expression.left)} + ${spell(expression.right)}`;
    case 'sub':
      return `${spell(expression.left)} - ${spell(expression.right, 'add', 'sub')}`;
    case 'mul': {
      const dot = expression.right.kind === 'constant' ? notation.dot : notation.times;
      return spell(expression.left, 'add', 'sub') + dot + spell(expression.right, 'add', 'sub', 'div');
    }
    case 'div':
      return `${spell(expression.left, 'add', 'sub')}/${spell(expression.right, 'add', 'sub', 'mul', 'div')}`;
    default:
      return `${notation.name(expression.kind)}(${spell(expression.left)}${notation.comma}${spell(expression.right)})`;
  }
}

/** Such as `done(J3) = 12 - ξ`. */
function spellQuantity(notation: Notation, { expression, value }: Quantity, withValue: boolean): string {
  const number = spellAffine(notation, value);
  if (expression.kind === 'constant' || operationsIn(expression, MOST_OPERATIONS) > MOST_OPERATIONS) return number;
  return spellExpression(notation, expression) + (withValue ? notation.relation['='] + number : '');
}

export function reasonText(notation: Notation, reason: Reason, withValues = true): string {
  const { math, job, relation } = notation;
  if (reason.kind === 'free') return 'a machine is free';
  if (reason.kind !== 'comparison')
    return `${math(job(reason.job))} is the ${reason.kind === 'largest' ? 'largest pending' : 'smallest running'} job`;
  return math(
    [reason.left, reason.right].map((side) => spellQuantity(notation, side, withValues)).join(relation[reason.sign]),
  );
}

/** The same for any step of its kind: the step's job is j, and its victim k. */
export function generalReasonText(notation: Notation, reason: Reason, { job, victim }: StoryStep): string {
  const letterOf = (index: number | string): string | undefined =>
    index === job ? 'j' : index === victim ? 'k' : undefined;
  const general: Notation = {
    ...notation,
    job: (index) => letterOf(index) ?? notation.job(index),
    indexed: (letter, index) => notation.indexed(letter, letterOf(index) ?? index),
  };
  return reasonText(general, reason, false);
}

/** What happens in steps that are alike but for their jobs, without the reasons. */
export function actionText(notation: Notation, steps: readonly StoryStep[]): string {
  const [{ action, arrives, victim, until }] = steps;
  const jobs = steps.flatMap(({ job }) => job ?? []);
  const names = (list: readonly number[]): string =>
    listed(
      jobRuns(
        notation,
        list.toSorted((a, b) => a - b),
      ).map(notation.math),
    );
  const time = (value: Affine): string => notation.math(spellAffine(notation, value));
  const does = (verb: string): string => (jobs.length === 1 ? `${verb}s` : verb);
  const subject = names(jobs) + (arrives ? ` ${does('arrive')} and` : '');
  if (action === 'timer') {
    const timer = `the policy sets a timer for ${time(until as Affine)}`;
    return jobs.length ? `${subject} ${does('wait')}, and ${timer}` : timer;
  }
  if (jobs.length === 0) return 'the policy does nothing more';
  if (action === 'kill') return `the policy kills ${names(jobs)}`;
  const object = victim === undefined ? '' : ` ${names([victim])}`;
  return `${subject} ${does(action)}${object}${until ? ` (due to end at ${time(until)})` : ''}`;
}

/** The steps by instant, with those of an instant in runs that one sentence can tell. */
export function instantsOf(notation: Notation, steps: readonly StoryStep[]): { time: Affine; runs: StoryStep[][] }[] {
  const keyOf = ({ action, arrives, victim, until, reasons, job }: StoryStep): string =>
    JSON.stringify([
      action,
      !!arrives,
      victim,
      until,
      job === undefined,
      reasons.map((reason) => reasonText(notation, reason)),
    ]);
  const instants: { time: Affine; runs: StoryStep[][] }[] = [];
  for (const step of steps) {
    if (!instants.length || !isSame(instants[instants.length - 1].time, step.time))
      instants.push({ time: step.time, runs: [] });
    const { runs } = instants[instants.length - 1];
    // Whatever order the simulator takes them in, the completions of an instant come first.
    const run = step.action === 'complete' ? runs.find(([first]) => first.action === 'complete') : runs.at(-1);
    if (run && keyOf(run[0]) === keyOf(step)) run.push(step);
    else if (step.action === 'complete') runs.unshift([step]);
    else runs.push([step]);
  }
  return instants;
}
