import { partWayTo } from '../../core/deadline.js';
import { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import { Random } from '../../core/random.js';
import { parseAdversary } from '../game-rules/adversary.js';
import { type Bound, type BoundPair, certifyAdversary, strongestFirst } from '../game-rules/bound.js';
import { Undecided } from '../game-rules/checker.js';
import type { Strategy } from './chains.js';
import { TreeClimber } from './climb.js';
import { adversaryOf, treesOf } from './convert.js';
import { TOO_HARD } from './defender.js';
import { Evaluator } from './evaluator.js';
import { exactNumbers, fromFloat } from './exact-numbers.js';
import { localOptimum } from './shrink.js';
import { fits, MOST_BATCHES, MOST_JOBS, MOST_MACHINES, type Scored, type Tree, tidied } from './tree.js';

export const STEPS = 30_000_000;
/** What rounding may cost: for the result where it has no closed form, and for its version in small whole numbers. */
const FINE_LOSS = 5e-10;
const COARSE_LOSS = 1e-3;
const LARGEST_TRIED = 20_000_000;

/** One for each first move, except those that are too large for the search. */
export function searchableTrees({ adversary }: Bound): Tree[] {
  const space = { maxJobs: MOST_JOBS, maxBatches: MOST_BATCHES };
  return treesOf(parseAdversary(adversary)).filter((tree) => tree.machines <= MOST_MACHINES && fits(tree, space));
}

/** Sharpens an adversary of any origin. The result is never weaker. Undefined if it is too large. */
export function sharpenBound(bound: Bound, deadline: number): BoundPair | undefined {
  const [sharp] = searchableTrees(bound)
    .flatMap((tree) => sharpenTree(tree, bound.origin, deadline) ?? [])
    .sort((a, b) => strongestFirst(a.best, b.best));
  return sharp && readBack(sharp.best.ratio.exact).lt(readBack(bound.ratio.exact)) ? { ...sharp, best: bound } : sharp;
}

/** Finds the smallest tree with the best numbers near this one, and certifies it. Undefined if it is too large. */
export function sharpenTree(tree: Tree, origin: string, deadline: number): BoundPair | undefined {
  try {
    return sharpened(tree, origin, deadline);
  } catch (error) {
    if (error === TOO_HARD || error instanceof Undecided) return undefined;
    throw error;
  }
}

function sharpened(start: Tree, origin: string, deadline: number): BoundPair {
  const evaluator = new Evaluator(STEPS, deadline);
  const climber = new TreeClimber(evaluator, new Random().reseed('sharpen'));
  const { top, region } = localOptimum(climber.climb(start, { retries: 3 }), evaluator, climber, 6);
  const exact = region && exactNumbers(top, region, evaluator, partWayTo(deadline, 1 / 2));
  const batches = top.batches.map((batch, index) => {
    const numbers = exact?.batches[index];
    return numbers ? { ...batch, release: numbers.release.toNumber(), size: numbers.size.toNumber() } : batch;
  });
  const corner = tidied({ ...top, batches });
  const ratio = evaluator.ratio(corner);
  const rounded = (loss: number): Bound => roundedBound({ ...corner, ratio }, loss, evaluator, origin, deadline);
  return {
    best: exact?.isClosedForm ? certified({ ...top, ratio }, exact.batches, origin, deadline) : rounded(FINE_LOSS),
    whole: rounded(COARSE_LOSS),
  };
}

/** In the smallest whole numbers that floats say lose less than `loss`. Its ratio is exact. It may throw `TOO_HARD`. */
export function roundedBound(
  start: Scored,
  loss: number,
  evaluator: Evaluator,
  origin: string,
  deadline: number,
): Bound {
  const tree = inWholeNumbers(start, loss, evaluator);
  const numbers = tree.batches.map(({ release, size }) => ({ release: Exact.of(release), size: Exact.of(size) }));
  return certified(tree, numbers, origin, deadline);
}

/** Joining batches into one move reads better, but takes away the adversary's choice to stop between them. */
function certified(tree: Scored, numbers: { release: Exact; size: Exact }[], origin: string, deadline: number): Bound {
  const [joined, apart] = [true, false].map((joining) => adversaryOf(tree, numbers, joining));
  const bound = certifyAdversary(joined, origin, deadline, fromFloat(tree.ratio));
  if (bound.ratio.value > tree.ratio - 1e-10) return bound;
  return certifyAdversary(apart, origin, deadline, fromFloat(tree.ratio));
}

/** Tries ever larger units, skipping those that put some number far from a whole one. */
function inWholeNumbers(tree: Scored, loss: number, evaluator: Evaluator): Scored {
  const numbers = tree.batches.flatMap(({ release, size }) => [size, release]);
  const known: Strategy[] = [];
  for (let unit = 1; ; unit = unit < LARGEST_TRIED ? unit + 1 : 10 ** Math.ceil(Math.log10(unit + 1))) {
    const tolerance = 20 * loss * unit;
    if (numbers.some((number) => Math.abs(number * unit - Math.round(number * unit)) > tolerance)) continue;
    // The search's tolerances are meant for numbers near 1.
    const snap = (number: number): number => Math.round(number * unit) / unit;
    const batches = tree.batches.map((batch) => ({ ...batch, release: snap(batch.release), size: snap(batch.size) }));
    if (batches.some(({ size }) => size === 0)) continue;
    const ratio = evaluator.ratio({ ...tree, batches }, tree.ratio - loss, known);
    if (ratio <= tree.ratio - loss && unit < 1e14) continue;
    const whole = batches.map((batch) => {
      return { ...batch, release: Math.round(batch.release * unit), size: Math.round(batch.size * unit) };
    });
    return { machines: tree.machines, batches: whole, ratio };
  }
}
