// The two tasks that use the pool alone.

import { hotCopiesOf } from '../../core/policies/hot-copy.js';
import type { Target } from '../../core/policies/target.js';
import type { Mishaps } from './guard.js';
import { minimise, pinsAround, shortened } from './minimise.js';
import type { Point } from './range.js';
import { Screen, type Screened, type Screening, works } from './screen.js';

export interface Proposal {
  point: Point;
  ratio: number;
  /** The places in the pool of the instances that hold it there. */
  sources: number[];
}

export interface Proposed extends Mishaps {
  /** Absent if the policy failed on every choice that was screened. */
  proposal?: Proposal;
  screened: number;
}

export interface Verdict {
  winner: Screened;
  pins: Screened[];
}

export interface Judged extends Mishaps {
  /** For each point on which the policy does not fail. */
  verdicts: Verdict[];
}

const WORK_PER_RANGE = 6e7;

/** The parameters against which the pool does least. */
export async function propose(target: Target, input: Screening, deadline?: number): Promise<Proposed> {
  const screen = new Screen(target, await hotCopiesOf(target.program), input, deadline);
  const counts = Math.max(1, new Set(input.pool.map(({ machines }) => machines)).size);
  const least = minimise(screen, input.points, WORK_PER_RANGE * input.ranges.length * counts);
  if (!works(least)) return { ...screen.guard.mishaps, screened: screen.points };
  const best = shortened(screen, least);
  const sources = [best, ...pinsAround(screen, best)].flatMap(({ source }) => source ?? []);
  const proposal = { point: best.point, ratio: best.ratio, sources };
  return { ...screen.guard.mishaps, screened: screen.points, proposal };
}

/** Each of the given points in the light of the whole pool, with what pins it. */
export async function judge(target: Target, input: Screening): Promise<Judged> {
  const screen = new Screen(target, await hotCopiesOf(target.program), input);
  const winners = input.points.map((point) => screen.at(point)).filter(works);
  const verdicts = winners.map((winner) => ({ winner, pins: pinsAround(screen, winner) }));
  return { ...screen.guard.mishaps, verdicts };
}
