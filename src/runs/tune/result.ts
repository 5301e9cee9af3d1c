import { type ExactNumber, exactNumber, type Finding, strengthOf } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import type { SweepCell } from '../hunt/cells.js';
import type { TunePlan } from './plan.js';
import { decimalOf } from './range.js';

/** A worse case that appears if one parameter moves to `value`. */
export interface Pin {
  param: string;
  side: 'below' | 'above';
  value: string;
  ratio: ExactNumber;
  finding: Finding;
}

export interface Tuned {
  /** All of the policy's parameters. The tuned ones are decimals, unless a default such as 1/3 beats them. */
  params: Record<string, string>;
  best: Finding;
  /** A side is missing where nothing worse is known up to the end of the range. */
  pins: Pin[];
}

/** A choice as it is shown, with the tuned parameters as decimals. */
export function writtenParams({ ranges }: TunePlan, params: Record<string, string>): Record<string, string> {
  const decimals = ranges.map((range) => [range.name, decimalOf(range, readBack(params[range.name]))]);
  return { ...params, ...Object.fromEntries(decimals) };
}

export function tunedOf(plan: TunePlan, [winner, ...others]: readonly SweepCell[]): Tuned {
  const pins = others.flatMap(({ params, best: finding }): Pin[] => {
    const range = plan.ranges.find(({ name }) => params[name] !== winner.params[name]);
    if (!range) return [];
    const value = readBack(params[range.name]);
    const side = value.lt(readBack(winner.params[range.name])) ? 'below' : 'above';
    const ratio = exactNumber(strengthOf(finding));
    return [{ param: range.name, side, value: decimalOf(range, value), ratio, finding }];
  });
  return { params: writtenParams(plan, winner.params), best: winner.best, pins };
}
