import { isPast } from '../../core/deadline.js';
import { makespans, offlineChains, ratioOf, type Strategy } from './chains.js';
import { Defender, TOO_HARD } from './defender.js';
import type { Tree } from './tree.js';

/** Ratios closer than this count as equal. */
const PRECISION = 1e-11;
/** Above the ratio of any policy that never idles. */
const UNREACHABLE = 3;

/** Finds the ratios that trees force, in floats, and counts the work. Its methods may throw `TOO_HARD`. */
export class Evaluator {
  readonly defender = new Defender();
  candidates = 0;

  constructor(
    /** The most steps for one tree. */
    private steps: number,
    private deadline: number,
    private mostCandidates = Number.POSITIVE_INFINITY,
  ) {}

  reset(steps: number, deadline: number, mostCandidates: number): void {
    this.steps = steps;
    this.deadline = deadline;
    this.mostCandidates = mostCandidates;
    this.candidates = 0;
    this.defender.work = 0;
  }

  /**
   * The ratio that the tree forces, or some number up to `floor` if it is no more than that. `known` holds strategies
   * for trees of this shape. They give a first upper bound, and the best new one is added to them.
   */
  ratio(tree: Tree, floor = 0, known: Strategy[] = [], opt = makespans(offlineChains(tree), tree.batches)): number {
    let ratio = UNREACHABLE;
    for (const strategy of known) ratio = Math.min(ratio, ratioOf(strategy, tree.batches, opt));
    this.load(tree);
    let best: Strategy | undefined;
    while (ratio > floor) {
      const better = this.defender.holdBelow(ratio - PRECISION, opt);
      if (!better) break;
      best = better;
      ratio = Math.min(ratio - PRECISION, ratioOf(better, tree.batches, opt));
    }
    if (best) known.push(best);
    return ratio;
  }

  forces(tree: Tree, ratio: number, opt = makespans(offlineChains(tree), tree.batches)): boolean {
    this.load(tree);
    return this.defender.holdBelow(ratio, opt) === undefined;
  }

  count(): void {
    if (this.candidates >= this.mostCandidates || isPast(this.deadline)) throw TOO_HARD;
    this.candidates++;
  }

  private load(tree: Tree): void {
    this.count();
    this.defender.load(tree, this.steps);
  }
}
