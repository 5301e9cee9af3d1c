// The same adversary in whole numbers: scaled, which loses nothing, or rounded to small ones, which loses a little.
import type { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import { wholeScale } from '../../core/numbers/scaling.js';
import { mapNumbers, parseAdversary, playsOf } from '../game-rules/adversary.js';
import { type Bound, certifyAdversary } from '../game-rules/bound.js';
import { Undecided } from '../game-rules/checker.js';
import { TOO_HARD } from './defender.js';
import { Evaluator } from './evaluator.js';
import { roundedBound, STEPS, searchableTrees } from './sharpen.js';

/** Floats cannot tell a smaller loss from none. */
const LEAST_LOSS = 1e-10;

function numbersIn({ adversary }: Bound): Exact[] {
  return playsOf(parseAdversary(adversary).moves).flatMap((play) => {
    const { release, sizes } = play[play.length - 1];
    return [release, ...sizes];
  });
}

/** The most characters that one of its numbers takes. */
export function longestNumber(bound: Bound): number {
  return numbersIn(bound).reduce((longest, number) => Math.max(longest, String(number).length), 0);
}

/** With no common factor, and certified afresh. Undefined if no scale makes its numbers whole. */
export function scaledBound(bound: Bound, deadline: number): Bound | undefined {
  const numbers = numbersIn(bound);
  const unit = numbers.find((number) => !number.isZero) as Exact;
  const shares = numbers.map((number) => number.div(unit));
  if (!shares.every((share) => share.isRational)) return undefined;
  const scale = wholeScale(shares).div(unit);
  const scaled = mapNumbers(parseAdversary(bound.adversary), (number) => number.mul(scale));
  return certifyAdversary(scaled, bound.origin, deadline, readBack(bound.ratio.exact));
}

/** In small whole numbers that force at most `loss` less. Undefined if none are found in time. */
export function smallBound(bound: Bound, loss: Exact, deadline: number): Bound | undefined {
  const goal = readBack(bound.ratio.exact).sub(loss);
  const evaluator = new Evaluator(STEPS, deadline);
  try {
    for (const tree of searchableTrees(bound)) {
      // Of several first moves, only one need force the ratio.
      if (!evaluator.forces(tree, bound.ratio.value - LEAST_LOSS)) continue;
      const scored = { ...tree, ratio: bound.ratio.value };
      const rounded = roundedBound(scored, loss.toNumber() + LEAST_LOSS, evaluator, bound.origin, deadline);
      if (goal.le(readBack(rounded.ratio.exact))) return rounded;
    }
  } catch (error) {
    if (error !== TOO_HARD && !(error instanceof Undecided)) throw error;
  }
  return undefined;
}
