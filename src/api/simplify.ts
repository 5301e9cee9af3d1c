import { at, InputError } from '../core/errors.js';
import type { Finding } from '../core/findings/finding.js';
import { checkSearchable } from '../core/limits.js';
import { parseQuantity } from '../core/model/instance.js';
import type { Exact } from '../core/numbers/exact.js';
import type { Target } from '../core/policies/target.js';
import { type FindingInput, type FindingOptions, findingFor, keep } from './instances.js';

export const MOST_SECONDS = 20;

export interface SimplifyOptions extends FindingOptions {
  /** How much ratio may be given up for small numbers, such as `0.001`. Without it, the finding is only scaled. */
  giveUp?: string | number;
}

export function lossOf(giveUp: string | number): Exact {
  const loss = at('--give-up', () => parseQuantity(giveUp));
  if (loss.sign() < 0) throw new InputError(`--give-up must be 0 or more, not ${giveUp}`);
  return loss;
}

export async function inWholeNumbers(
  target: Target,
  finding: Finding,
  giveUp: string | number | undefined,
): Promise<Finding> {
  const { scaledToWhole, smallWholeNumbers } = await import('../engines/sharpen/whole-numbers.js');
  if (giveUp === undefined) return scaledToWhole(target, finding);
  const loss = lossOf(giveUp);
  checkSearchable('--give-up', finding.instance.jobs);
  return smallWholeNumbers(target, finding, loss, Date.now() + 1000 * MOST_SECONDS);
}

/** Turns a finding into one in whole numbers, certifies that afresh, and stores it. */
export async function simplify(input: FindingInput, options: SimplifyOptions = {}): Promise<Finding> {
  const { target, finding } = await findingFor(input, options);
  return keep(await inWholeNumbers(target, finding, options.giveUp), options);
}
