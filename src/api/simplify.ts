import { at, InputError } from '../core/errors.js';
import { type Finding, strengthOf } from '../core/findings/finding.js';
import { checkedSeconds, checkSearchable } from '../core/limits.js';
import { parseQuantity } from '../core/model/instance.js';
import type { Exact } from '../core/numbers/exact.js';
import { truncated } from '../formats/text/notation.js';
import type { NoticeOptions } from '../runs/engine/options.js';
import { type FindingInput, type FindingOptions, type FindingWithPolicy, findingFor, keep } from './instances.js';
import { type Interruptible, interruptibly } from './interruptible.js';

const SECONDS = 60;

/** Without `threshold` or `giveUp`, the finding is only scaled. */
export interface SimplerOptions extends Interruptible, NoticeOptions {
  /** The ratio that must still be reached, such as `3/2`. */
  threshold?: string | number;
  /** How much ratio may be given up, such as `0.001`. The number of machines then stays. */
  giveUp?: string | number;
  /** With this, `threshold` leaves the number of machines too. */
  machines?: number;
  /** For the whole work. It is 60 by default. */
  seconds?: number;
}

export interface SimplifyOptions extends FindingOptions, SimplerOptions {}

export function lossOf(giveUp: string | number): Exact {
  const loss = at('--give-up', () => parseQuantity(giveUp));
  if (loss.sign() < 0) throw new InputError(`--give-up must be 0 or more, not ${giveUp}`);
  return loss;
}

export function deadlineOf({ seconds }: SimplerOptions): number {
  return Date.now() + 1000 * (checkedSeconds(seconds) ?? SECONDS);
}

function goalOf(finding: Finding, { threshold, giveUp }: SimplerOptions): Exact | undefined {
  const strength = strengthOf(finding);
  if (threshold === undefined) return giveUp === undefined ? undefined : strength.sub(lossOf(giveUp));
  if (giveUp !== undefined) throw new InputError('give --threshold or --give-up, not both');
  const goal = at('--threshold', () => parseQuantity(threshold));
  if (strength.lt(goal))
    throw new InputError(
      `finding ${finding.id} does not reach --threshold ${threshold}: its ratio is ${truncated(strength, 6)}`,
    );
  return goal;
}

export async function inWholeNumbers(
  { source, target, finding }: FindingWithPolicy,
  options: SimplerOptions,
): Promise<Finding> {
  const { scaledToWhole } = await import('../engines/simplify/scaling.js');
  const goal = goalOf(finding, options);
  if (!goal) return scaledToWhole(target, finding);
  checkSearchable('simplifying', finding.instance.jobs);
  const deadline = deadlineOf(options);
  const dropsMachines = options.threshold !== undefined && options.machines === undefined;
  const request = { source, finding, goal: String(goal), dropsMachines, deadline };
  const simpler = await interruptibly('simplify', request, options);
  if (simpler) return simpler;
  const failure = `no instance in whole numbers was found whose ratio reaches ${truncated(goal, 6)}`;
  if (!finding.family) throw new InputError(`${failure}; ask for less`);
  const scaled = at(failure, () => scaledToWhole(target, finding));
  options.onNotice?.(`${failure}, so this is the family that tends to its limit`);
  return scaled;
}

/** Turns a finding into a simpler one in whole numbers, certifies that afresh, and stores it. */
export async function simplify(input: FindingInput, options: SimplifyOptions = {}): Promise<Finding> {
  const given = await findingFor(input, { ...options, seconds: undefined });
  return keep(await inWholeNumbers(given, options), options);
}
