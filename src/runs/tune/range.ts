import { at, InputError, quoted } from '../../core/errors.js';
import { parseQuantity } from '../../core/model/instance.js';
import type { Parameter } from '../../core/model/policy.js';
import { Exact } from '../../core/numbers/exact.js';
import { describeRange, isInRange } from '../../core/policies/parameters.js';

/** The values that a parameter may take: `low` to `high`, counted in units of its last decimal place. */
export interface Range {
  name: string;
  low: number;
  high: number;
  places: number;
  /** The step between values grows with their size up to this many units. Without it, every unit is a value. */
  widestStep?: number;
  /** The policy's default, if it lies in the range. It is a value too, although its units need not be whole. */
  default?: { units: number; value: string };
}

/** One value for each range, in its units. */
export type Point = number[];

/** A value has this many digits, or more if the range would otherwise have fewer than a thousand values. */
const DIGITS = 4;
/** The smallest value is this many places below 1, the width, the ends and the default. */
const DEPTH = 8;
const MOST_DIGITS = 15;

function numberAt({ places }: Pick<Range, 'places'>, units: number): Exact {
  return Exact.of(units, 10n ** BigInt(places));
}

function digitsOf(value: number): number {
  return Math.ceil(Math.log10(Math.abs(value)));
}

/** The distance between neighbouring values of about this size. */
export function stepAt({ widestStep = 1 }: Pick<Range, 'widestStep'>, units: number): number {
  return Math.min(widestStep, 10 ** Math.max(0, digitsOf(units) - DIGITS));
}

function rounded(grid: Pick<Range, 'widestStep'>, units: number, round: (steps: number) => number): number {
  const step = stepAt(grid, units);
  return round(units / step) * step + 0;
}

function gridOf(from: Exact, to: Exact, usual: Exact | undefined): { places: number; widestStep: number } {
  const width = to.sub(from);
  const digits = [width, Exact.ONE, from, to, usual ?? Exact.ONE]
    .map((value) => digitsOf(value.toNumber()))
    .filter(Number.isFinite);
  const coarsest = Math.max(0, DIGITS - digitsOf(width.toNumber()));
  const largest = digitsOf(Math.max(-from.toNumber(), to.toNumber()));
  const places = Math.max(coarsest, Math.min(DEPTH - Math.min(...digits), MOST_DIGITS - largest));
  return { places, widestStep: 10 ** (places - coarsest) };
}

/** Reads `alpha=0.1:0.4`. An end that the policy excludes is left out. */
export function parseRange(text: string, parameterNamed: (name: string) => Parameter): Range {
  return at(`--range ${quoted(text)}`, () => {
    const [, name, ...ends] = /^\s*([^=\s]+)\s*=([^:]+):([^:]+)$/.exec(text) ?? [];
    if (name === undefined) throw new InputError('write NAME=FROM:TO, such as alpha=0.1:0.4');
    const parameter = parameterNamed(name);
    const [from, to] = ends.map(parseQuantity);
    if (to.le(from)) throw new InputError('the range must end after it starts; to fix a parameter, use --param');
    const usual = [parseQuantity(parameter.default)].find(
      (value) => from.le(value) && value.le(to) && isInRange(parameter, value),
    );
    const grid = parameter.integer ? { places: 0, widestStep: 1 } : gridOf(from, to, usual);
    const unit = numberAt(grid, 1);
    let low = rounded(grid, -Number(from.neg().div(unit).floor()), Math.ceil);
    let high = rounded(grid, Number(to.div(unit).floor()), Math.floor);
    if (Math.max(-low, high) > 10 ** MOST_DIGITS)
      throw new InputError(`its values would need more than ${MOST_DIGITS} digits`);
    const isAllowed = (units: number): boolean => isInRange(parameter, numberAt(grid, units));
    if (!isAllowed(low) && parameter.above !== undefined) low = rounded(grid, low + 1, Math.ceil);
    if (!isAllowed(high) && parameter.below !== undefined) high = rounded(grid, high - 1, Math.floor);
    if (low > high) throw new InputError('it holds no value that the parameter may take');
    if (!isAllowed(low) || !isAllowed(high)) throw new InputError(`${name} must be ${describeRange(parameter)}`);
    return { name, low, high, ...grid, default: usual && { units: usual.div(unit).toNumber(), value: String(usual) } };
  });
}

/** The policy's defaults, and the middle of each range that leaves its default out. */
export function defaultPoint(ranges: readonly Range[]): Point {
  return ranges.map((range) => range.default?.units ?? clamped(range, (range.low + range.high) / 2));
}

export function isSame(a: Point, b: Point): boolean {
  return a.every((units, axis) => units === b[axis]);
}

export function valuesAt(ranges: readonly Range[], point: Point): Record<string, Exact> {
  const valueAt = (range: Range, units: number): Exact =>
    units === range.default?.units ? parseQuantity(range.default.value) : numberAt(range, units);
  return Object.fromEntries(ranges.map((range, axis) => [range.name, valueAt(range, point[axis])]));
}

export function textsAt(ranges: readonly Range[], point: Point): Record<string, string> {
  return Object.fromEntries(Object.entries(valuesAt(ranges, point)).map(([name, value]) => [name, String(value)]));
}

/** A value of the range as a decimal without trailing zeros. A default such as 1/3 stays as it is. */
export function decimalOf(range: Range, value: Exact): string {
  if (!value.div(numberAt(range, 1)).isWhole) return String(value);
  const decimal = value.toNumber().toFixed(Math.min(range.places, 100));
  return range.places > 0 ? decimal.replace(/\.?0+$/, '') : decimal;
}

/** The nearest value of the range. */
export function clamped(range: Range, units: number): number {
  return Math.min(range.high, Math.max(range.low, rounded(range, units, Math.round)));
}

/** 1, 2, 5, 10, 20 and so on. */
export function roundStep(rung: number): number {
  return [1, 2, 5][rung % 3] * 10 ** Math.floor(rung / 3);
}

/** Round values at every scale of the range, and its ends, the smallest in size first. */
export function scalesOf({ low, high }: Range): number[] {
  const steps = Array.from({ length: 3 * MOST_DIGITS }, (_, rung) => roundStep(rung));
  const inside = [0, ...steps, ...steps.map((step) => -step)].filter((units) => low < units && units < high);
  return [low, ...inside, high].sort((a, b) => Math.abs(a) - Math.abs(b));
}
