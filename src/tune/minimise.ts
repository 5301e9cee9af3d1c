import { TOLERANCE } from './plan.js';
import { clamped, type Point } from './range.js';
import type { Screen, Screened } from './screen.js';

const GENERATIONS_PER_RANGE = 25;
const CROSSOVER = 0.9;

/**
 * Differential evolution. The worst case is a maximum with ridges and jumps, so it has no gradient to follow. And a
 * child need only beat its parent, so most are rejected by the first instance of the pool.
 */
export function minimise(screen: Screen, starts: readonly Point[], work: number): Screened {
  const { ranges, random, scorer } = screen;
  const size = 8 + 4 * ranges.length;
  const anywhere = (): Point => ranges.map(({ low, high }) => low + Math.floor(random.uniform() * (high - low + 1)));
  const members = Array.from({ length: size }, (_, index) =>
    screen.at(index < size / 2 && index < starts.length ? starts[index] : anywhere()),
  );
  const any = (among = size): Point => members[random.below(among)].point;
  for (let left = GENERATIONS_PER_RANGE * ranges.length; left > 0; left--) {
    members.sort((a, b) => a.ratio - b.ratio);
    if (scorer.effort.work > work || scorer.effort.spent || members[size - 1].ratio - members[0].ratio < 1e-6) break;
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
  for (let dropped = 1; ranges.some(({ places }) => dropped <= places); dropped++) {
    for (const [axis, range] of ranges.entries()) {
      const [step, units] = [10 ** dropped, short.point[axis]];
      const [nearest] = (dropped > range.places ? [] : [Math.floor, Math.ceil])
        .map((round) => round(units / step) * step)
        .filter((rounded) => rounded === clamped(range, rounded))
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
      for (let rung = 0, last = winner.point[axis]; ; rung++) {
        const units = clamped(range, winner.point[axis] + side * [1, 2, 5][rung % 3] * 10 ** Math.floor(rung / 3));
        if (units === last) return [];
        const screened = screen.at(winner.point.with(axis, units));
        if (screened.ratio > winner.ratio + TOLERANCE) return [screened];
        last = units;
      }
    }),
  );
}
