// The two tasks that use the pool alone.
import type { Target } from '../policies/target.js';
import type { Space } from '../search/admission.js';
import type { Migrant } from '../search/genome.js';
import { hotCopyOf } from '../search/hot-copy.js';
import { supervised } from '../search/supervision.js';
import { minimise, pinsAround, shortened } from './minimise.js';
import type { Point, Range } from './range.js';
import { Screen, type Screened } from './screen.js';

export interface Screening extends Space {
  seed: string;
  ranges: Range[];
  pool: Migrant[];
  /** Choices that were attacked before. */
  points: Point[];
}

export interface Proposal {
  point: Point;
  ratio: number;
  /** The places in the pool of the instances that hold it there. */
  sources: number[];
  screened: number;
}

export interface Verdict {
  winner: Screened;
  pins: Screened[];
}

const WORK_PER_RANGE = 6e7;

async function screening<T>(
  target: Target,
  input: Screening,
  deadline: number,
  work: (screen: Screen) => T,
): Promise<T> {
  const screen = new Screen(target, await hotCopyOf(target.program), input, input.ranges, input.pool);
  return supervised(screen, () => {
    screen.reset(input.seed, deadline);
    return work(screen);
  });
}

/** The parameters against which the pool does least. */
export function propose(target: Target, input: Screening, deadline = Number.POSITIVE_INFINITY): Promise<Proposal> {
  return screening(target, input, deadline, (screen) => {
    const best = shortened(screen, minimise(screen, input.points, WORK_PER_RANGE * input.ranges.length));
    const sources = [best, ...pinsAround(screen, best)].flatMap(({ source }) => source ?? []);
    return { point: best.point, ratio: best.ratio, sources, screened: screen.points };
  });
}

/** Each of the given points in the light of the whole pool, with what pins it. */
export function judge(target: Target, input: Screening): Promise<Verdict[]> {
  return screening(target, input, Number.POSITIVE_INFINITY, (screen) =>
    input.points.map((point) => screen.at(point)).map((winner) => ({ winner, pins: pinsAround(screen, winner) })),
  );
}
