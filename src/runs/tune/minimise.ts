import { SAME_VERTEX } from '../../engines/instance-search/programme.js';
import { TOLERANCE } from './plan.js';
import { clamped, type Point, type Range, roundStep, scalesOf, stepAt } from './range.js';
import { type Screen, type Screened, works } from './screen.js';

const GENERATIONS_PER_RANGE = 25;
const CROSSOVER = 0.9;
const DRAWS_PER_RANGE = 40;
/** So many are drawn before it is concluded that the policy fails everywhere. */
const MOST_DRAWS = 3000;
/** Most members start within this multiple of the values that the survey found. */
const REACH = 10;

function anyValue({ random }: Screen, range: Range, reach = Number.POSITIVE_INFINITY): number {
  const [low, high] = [Math.max(range.low, -reach), Math.min(range.high, reach)];
  return clamped(range, low - 0.5 + random.uniform() * (high - low + 1));
}

/** Finds the scale of each parameter. Even draws would miss it: nearly all of 0:1000 is above 1. */
function survey(screen: Screen, starts: readonly Screened[]): Screened {
  const { ranges, random, scorer } = screen;
  const scales = ranges.map(scalesOf);
  let [best] = starts.toSorted((a, b) => a.ratio - b.ratio);
  const offer = (point: Point): void => {
    const ceiling = (best?.ratio ?? Number.POSITIVE_INFINITY) + SAME_VERTEX;
    const screened = screen.at(point, ceiling);
    if (!best || (works(screened) && screened.ratio <= ceiling)) best = screened;
  };
  const wantsMore = (draws: number): boolean =>
    best && works(best) ? draws < DRAWS_PER_RANGE * ranges.length && !scorer.effort.spent : draws < MOST_DRAWS;
  const drawn = (range: Range, axis: number): number =>
    anyValue(screen, range, random.below(3) ? Math.abs(scales[axis][random.below(scales[axis].length)]) : undefined);
  for (let draws = 0; wantsMore(draws); draws++) offer(ranges.map(drawn));
  // A tie goes to the larger value, which leaves the more room for the search that follows.
  for (const [axis, values] of scales.entries())
    for (const units of values) if (!scorer.effort.spent) offer(best.point.with(axis, units));
  return best;
}

/**
 * Differential evolution. The worst case is a maximum with ridges and jumps, so it has no gradient to follow. And a
 * child need only beat its parent, so most are rejected by the first instance of the pool.
 */
export function minimise(screen: Screen, starts: readonly Point[], work: number): Screened {
  const { ranges, random, scorer } = screen;
  const size = 8 + 4 * ranges.length;
  const members = starts.slice(0, size / 2).map((point) => screen.at(point));
  const surveyed = survey(screen, members);
  if (!works(surveyed)) return surveyed;
  const workBefore = scorer.effort.work;
  const nearby = (range: Range, axis: number): number =>
    anyValue(screen, range, random.below(4) ? REACH * Math.abs(surveyed.point[axis]) : undefined);
  members.push(surveyed);
  while (members.length < size) members.push(screen.at(ranges.map(nearby)));
  const any = (among = size): Point => members[random.below(among)].point;
  for (let left = GENERATIONS_PER_RANGE * ranges.length; left > 0; left--) {
    members.sort((a, b) => a.ratio - b.ratio);
    const isSpent = scorer.effort.work > workBefore + work || scorer.effort.spent;
    if (isSpent || members[size - 1].ratio - members[0].ratio < 1e-6) break;
    for (const [index, { point, ratio }] of members.entries()) {
      const [leader, a, b, stride] = [any(size >> 2), any(), any(), 0.4 + 0.6 * random.uniform()];
      const child = ranges.map((range, axis) =>
        random.uniform() < CROSSOVER
          ? clamped(range, point[axis] + stride * (leader[axis] - point[axis] + a[axis] - b[axis]))
          : point[axis],
      );
      const screened = screen.at(child, ratio);
      if (screened.ratio <= ratio) members[index] = screened;
    }
  }
  return members.sort((a, b) => a.ratio - b.ratio)[0];
}

/** Drops digits, a place at a time and from every value in turn, while the ratio rises by less than the tolerance. */
export function shortened(screen: Screen, best: Screened): Screened {
  const { ranges } = screen;
  const ceiling = best.ratio + TOLERANCE / 2;
  let short = best;
  for (let dropped = 0; ranges.some(({ places }) => dropped <= places); dropped++) {
    for (const [axis, range] of ranges.entries()) {
      const [step, units] = [10 ** dropped, short.point[axis]];
      const [nearest] = (dropped > range.places ? [] : [Math.floor, Math.ceil])
        .map((round) => round(units / step) * step)
        .filter((rounded) => rounded !== units && rounded === clamped(range, rounded))
        .map((rounded) => screen.at(short.point.with(axis, rounded + 0), ceiling))
        .sort((a, b) => a.ratio - b.ratio);
      if (nearest?.ratio <= ceiling) short = nearest;
    }
  }
  return short;
}

/** For each parameter and each side of the winner, the nearest round step that the pool shows to be worse. */
export function pinsAround(screen: Screen, winner: Screened): Screened[] {
  return screen.ranges.flatMap((range, axis) =>
    [-1, 1].flatMap((side) => {
      const from = winner.point[axis];
      for (let rung = 0, last = from; side * last < side * (side > 0 ? range.high : range.low); rung++) {
        last = clamped(range, from + side * stepAt(range, from) * roundStep(rung));
        const screened = screen.at(winner.point.with(axis, last));
        if (!works(screened)) break;
        if (screened.ratio > winner.ratio + TOLERANCE) return [screened];
      }
      return [];
    }),
  );
}
