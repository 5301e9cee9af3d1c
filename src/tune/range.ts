import { at, InputError, quoted } from '../errors.js';
import { parseQuantity } from '../model/instance.js';
import type { Parameter } from '../model/policy.js';
import { Exact } from '../numbers/exact.js';
import { describeRange, isInRange } from '../policies/parameters.js';

/** The values that a parameter may take: `low` to `high`, counted in units of its last decimal place. */
export interface Range {
  name: string;
  low: number;
  high: number;
  places: number;
}

/** One value for each range, in its units. */
export type Point = number[];

/** A range has between a thousand and ten thousand values. */
const DIGITS = 4;
const LARGEST = 1e15;

function numberAt({ places }: Pick<Range, 'places'>, units: number): Exact {
  return Exact.of(units, 10n ** BigInt(places));
}

/** Reads `alpha=0.1:0.4`. An end that the policy excludes is left out. */
export function parseRange(text: string, parameterNamed: (name: string) => Parameter): Range {
  return at(`--range ${quoted(text)}`, () => {
    const [, name, ...ends] = /^\s*([^=\s]+)\s*=([^:]+):([^:]+)$/.exec(text) ?? [];
    if (name === undefined) throw new InputError('write NAME=FROM:TO, such as alpha=0.1:0.4');
    const parameter = parameterNamed(name);
    const [from, to] = ends.map(parseQuantity);
    if (to.le(from)) throw new InputError('the range must end after it starts; to fix a parameter, use --param');
    const places = parameter.integer ? 0 : Math.max(0, DIGITS - Math.ceil(Math.log10(to.sub(from).toNumber())));
    const unit = numberAt({ places }, 1);
    let [low, high] = [-Number(from.neg().div(unit).floor()), Number(to.div(unit).floor())];
    if (Math.max(-low, high) > LARGEST) throw new InputError('its values would need more than 15 digits');
    const isAllowed = (units: number): boolean => isInRange(parameter, numberAt({ places }, units));
    if (!isAllowed(low) && parameter.above !== undefined) low++;
    if (!isAllowed(high) && parameter.below !== undefined) high--;
    if (low > high) throw new InputError('it holds no value that the parameter may take');
    if (!isAllowed(low) || !isAllowed(high)) throw new InputError(`${name} must be ${describeRange(parameter)}`);
    return { name, low: low + 0, high, places };
  });
}

export function valuesAt(ranges: readonly Range[], point: Point): Record<string, Exact> {
  return Object.fromEntries(ranges.map((range, index) => [range.name, numberAt(range, point[index])]));
}

export function textsAt(ranges: readonly Range[], point: Point): Record<string, string> {
  return Object.fromEntries(Object.entries(valuesAt(ranges, point)).map(([name, value]) => [name, String(value)]));
}

/** A value of the range as a decimal without trailing zeros. */
export function decimalOf({ places }: Range, value: Exact): string {
  const decimal = value.toNumber().toFixed(Math.min(places, 100));
  return places > 0 ? decimal.replace(/\.?0+$/, '') : decimal;
}

export function clamped({ low, high }: Range, units: number): number {
  return Math.min(high, Math.max(low, Math.round(units))) + 0;
}
