import { InputError } from '../core/errors.js';
import { readBack } from '../core/numbers/parse.js';
import type { Bound } from '../engines/game-rules/bound.js';
import { longestNumber, scaledBound, smallBound } from '../engines/game-search/whole-numbers.js';
import { truncated } from '../formats/text/notation.js';
import { checkerDeadline } from './adversary-source.js';
import { deadlineOf, lossOf, type SimplerOptions } from './simplify.js';

const SUGGESTED_LOSS = '0.001';
/** A suggestion must not hold up an export. */
const SUGGESTION_MS = 3000;
/** Numbers of so few characters are readable as they are. */
const SHORT = 3;

/** As `inWholeNumbers` does for a finding. */
export function boundInWholeNumbers(bound: Bound, options: SimplerOptions): Bound {
  const { giveUp } = options;
  const loss = giveUp === undefined ? undefined : lossOf(giveUp);
  const small = loss && smallBound(bound, loss, deadlineOf(options));
  const whole = small ?? scaledBound(bound, checkerDeadline({}));
  if (whole) return whole;
  throw new InputError(
    loss
      ? `no adversary in small whole numbers was found within ${loss} of its ratio; give up more`
      : `no scale makes its irrational numbers whole; give up a little ratio, as with --give-up ${SUGGESTED_LOSS}`,
  );
}

/** Names the bound's form in small whole numbers, if it has one that is shorter. */
export function smallerFormOf(bound: Bound): string | undefined {
  if (longestNumber(bound) <= SHORT) return undefined;
  const small = smallBound(bound, readBack(SUGGESTED_LOSS), Date.now() + SUGGESTION_MS);
  if (!small || longestNumber(small) >= longestNumber(bound)) return undefined;
  const ratio = readBack(small.ratio.exact);
  return `--give-up ${SUGGESTED_LOSS} writes it in small whole numbers, which force ${ratio} (${truncated(ratio, 6)})`;
}
