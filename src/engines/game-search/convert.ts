import type { Exact } from '../../core/numbers/exact.js';
import { type Adversary, type Move, move } from '../game-rules/adversary.js';
import { type Batch, childrenOf, type Tree, tidied } from './tree.js';

/** One tree for each first move, since the policy has nothing to do before it. */
export function treesOf({ machines, moves }: Adversary): Tree[] {
  return moves.map((first) => {
    const batches: Batch[] = [];
    const add = ({ release, sizes, then }: Move, after: number): void => {
      let parent = after;
      for (const size of new Map(sizes.map((value) => [String(value), value])).values()) {
        const count = sizes.filter((other) => other.eq(size)).length;
        const unit = first.sizes[0];
        const start = release.sub(first.release).div(unit).toNumber();
        parent = batches.push({ parent, release: start, size: size.div(unit).toNumber(), count }) - 1;
      }
      for (const next of then) add(next, parent);
    };
    add(first, -1);
    return tidied({ machines, batches });
  });
}

/** With `joining`, a batch whose only sequel has the same release makes one move with it. */
export function adversaryOf(
  tree: Tree,
  numbers: readonly { release: Exact; size: Exact }[],
  joining: boolean,
): Adversary {
  const movesAfter = (parent: number): Move[] =>
    childrenOf(tree.batches, parent)
      .map((batch) => {
        const { release, size } = numbers[batch];
        const sizes = new Array<Exact>(tree.batches[batch].count).fill(size);
        const then = movesAfter(batch);
        const isJoined = joining && then.length === 1 && then[0].release.eq(release);
        return isJoined ? move(release, [...sizes, ...then[0].sizes], then[0].then) : move(release, sizes, then);
      })
      .sort((a, b) => a.release.compare(b.release));
  return { machines: tree.machines, moves: movesAfter(-1) };
}
