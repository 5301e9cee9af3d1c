import { at, InputError, quoted } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { parseQuantity } from '../../core/model/instance.js';
import { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import type { Axis } from './plan.js';

type Params = Record<string, string>;

/** Reads `alpha=0.1:0.3:0.05` or `alpha=0.1,0.2,1/3`. */
export function parseAxis(text: string): Axis {
  return at(`--grid ${quoted(text)}`, () => {
    const [, name, range] = /^\s*([^=\s]+)\s*=(.+)$/.exec(text) ?? [];
    const parts = range?.split(':') ?? [];
    if (parts.length !== 1 && parts.length !== 3) throw new InputError('write NAME=FROM:TO:STEP, or NAME=A,B,C');
    const values = parts.length === 1 ? range.split(',').map(parseQuantity) : steps(parts.map(parseQuantity));
    return { name, values: ascending(values) };
  });
}

function steps([from, to, step]: Exact[]): Exact[] {
  if (step.sign() <= 0) throw new InputError('the step must be more than 0');
  if (to.lt(from)) throw new InputError('the range must not end before it starts');
  const values: Exact[] = [];
  for (let value = from; value.le(to); value = value.add(step)) {
    if (values.push(value) > LIMITS.cells) throw new InputError(`it has more than the limit of ${LIMITS.cells} values`);
  }
  return values;
}

export function ascending(values: readonly Exact[]): string[] {
  return [...new Set(values.toSorted((a, b) => a.compare(b)).map(String))];
}

export function gridPoints(base: Params, grid: readonly Axis[]): Params[] {
  return grid.reduce(
    (points, { name, values }) => points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [base],
  );
}

/** Five values about `centre` on each axis, at the finest spacing of the grid halved `zoom` times, within its range. */
export function zoomedGrid(grid: readonly Axis[], centre: Params, zoom: number): Axis[] {
  return grid.map(({ name, values, integer }) => {
    const numbers = values.map(readBack);
    const gaps = numbers.slice(1).map((value, index) => value.sub(numbers[index]));
    const halved = (gaps.sort((a, b) => a.compare(b))[0] ?? Exact.ZERO).div(Exact.of(2 ** zoom));
    const step = integer ? Exact.of(halved.floor()).max(Exact.ONE) : halved;
    const around = [-2, -1, 0, 1, 2].map((offset) => readBack(centre[name]).add(step.mul(Exact.of(offset))));
    return {
      name,
      values: ascending(around.filter((value) => numbers[0].le(value) && value.le(numbers[numbers.length - 1]))),
    };
  });
}

const coordinates = new WeakMap<Params, Record<string, number>>();

export function coordinatesOf(params: Params): Record<string, number> {
  let known = coordinates.get(params);
  if (!known) {
    known = Object.fromEntries(Object.entries(params).map(([name, value]) => [name, readBack(value).toNumber()]));
    coordinates.set(params, known);
  }
  return known;
}

/** Sorts by how likely an instance found at one place is to be of use at `here`. */
export function nearestFirst<T extends { params: Params; machines: number }>(
  here: { params: Params; machines: number },
  places: readonly T[],
): T[] {
  const origin = Object.entries(coordinatesOf(here.params));
  const distance = ({ params, machines }: T): number =>
    origin.reduce((sum, [name, value]) => sum + Math.abs(value - (coordinatesOf(params)[name] ?? value)), 0) +
    0.01 * Math.abs(Math.log2(here.machines / machines));
  return places
    .map((place) => ({ place, distance: distance(place) }))
    .sort((a, b) => a.distance - b.distance)
    .map(({ place }) => place);
}
