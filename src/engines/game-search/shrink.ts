import type { TreeClimber, TreeRegion } from './climb.js';
import type { Evaluator } from './evaluator.js';
import { childrenOf, cutAt, edited, type Scored, type Tree, tidied } from './tree.js';

/** What a smaller tree may lose: no more than the error of a climb. */
const SLACK = 2e-9;

function* smallerThan(tree: Tree): Generator<Tree> {
  const { batches } = tree;
  for (let at = batches.length - 1; at > 0; at--) yield cutAt(tree, at);
  for (const at of batches.keys()) yield tidied(edited(tree, at, { count: 0 }));
  for (const [at, { parent, release, size, count }] of batches.entries()) {
    if (count > 1) yield edited(tree, at, { count: count - 1 });
    if (parent < 0 || childrenOf(batches, parent).length > 1) continue;
    const before = batches[parent];
    if (Math.abs(size - before.size) + release - before.release < size / 4)
      yield tidied(edited(edited(tree, at, { count: 0 }), parent, { count: before.count + count }));
  }
}

/** Drops branches and jobs, and joins batches, for as long as the ratio holds. */
export function shrunk(scored: Scored, evaluator: Evaluator): Scored {
  for (const tree of smallerThan(scored)) {
    if (tree.batches.length > 0 && evaluator.forces(tree, scored.ratio - SLACK))
      return shrunk({ ...tree, ratio: scored.ratio }, evaluator);
  }
  return scored;
}

/** Shrinks and climbs in turn until neither helps. */
export function localOptimum(
  start: Scored,
  evaluator: Evaluator,
  climber: TreeClimber,
  retries: number,
): { top: Scored; region?: TreeRegion } {
  const top = climber.climb(shrunk({ ...tidied(start), ratio: start.ratio }, evaluator), { retries });
  if (top.ratio > start.ratio + 10 * SLACK) return localOptimum(top, evaluator, climber, retries);
  return { top, region: climber.blocking };
}
