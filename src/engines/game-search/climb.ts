// A strategy's ratio is the largest of a few quotients of linear forms, and a tree forces the least of these over all
// strategies. Choosing for each strategy the chain that is worst at the present numbers makes that a linear programme.
// Its rows are found as they are needed: solve, let the policy answer, and add the row that defeats the answer.
import { FIXED, Rows } from '../../core/linear/rows.js';
import { Simplex } from '../../core/linear/simplex.js';
import type { Random } from '../../core/random.js';
import { type Chain, endOf, makespans, offlineChains, type Strategy } from './chains.js';
import type { Evaluator } from './evaluator.js';
import { type Batch, MOST_BATCHES, type Scored, type Tree } from './tree.js';

const MOST_ROUNDS = 40;
const MOST_ANSWERS = 120;
const KEPT_STRATEGIES = 40;
/** A step moves a number by at most this share of its play's OPT. */
const REACH = 0.15;
/** As a share of its play's OPT. A batch that wants to be smaller is better dropped. */
const LEAST_SIZE = 0.01;
const LEAST_GAIN = 2e-10;
/** Chains this close to the worst are tied with it. */
const TIE = 1e-7;

export interface ClimbOptions {
  /** How often to break the ties anew at a point where no step gains. */
  retries: number;
  /** Factors on the OPT of each play. One above 1 makes the adversary rely on its other plays. */
  handicap?: readonly number[];
  /** Whether this is the ratio of a known local optimum, where a climb need not prove that again. */
  isKnown?(ratio: number): boolean;
}

/** The chains in the rows of a linear programme. */
export interface TreeRegion {
  offline: readonly Chain[];
  online: Chain[];
}

/** The variables are the release, the size and the OPT of each batch, and then the gain in ratio. */
export const releaseOf = (batch: number): number => 3 * batch;
export const sizeOf = (batch: number): number => 3 * batch + 1;
export const optOf = (batch: number): number => 3 * batch + 2;

/** Pairs of batches whose releases must stay in this order for strategies to keep their meaning. */
export function releaseOrder(batches: readonly Batch[]): [number, number][] {
  return batches.slice(1).map(({ parent }, before) => {
    const sibling = batches.findLastIndex((other, index) => index <= before && other.parent === parent);
    return [Math.max(sibling, parent), before + 1];
  });
}

/** Finds the best numbers near the given ones for a tree's shape. */
export class TreeClimber {
  /** The programme that showed the last climb to be at its top, if one did. */
  blocking: TreeRegion | undefined;
  private readonly rows = new Rows();
  private readonly simplex = new Simplex(3 * MOST_BATCHES + 1);
  private readonly objective = new Float64Array(3 * MOST_BATCHES + 1);

  constructor(
    private readonly evaluator: Evaluator,
    private readonly random: Random,
  ) {}

  get work(): number {
    return this.simplex.work;
  }

  reset(): void {
    this.simplex.work = 0;
  }

  climb(start: Tree, { retries, handicap, isKnown }: ClimbOptions): Scored {
    const known: Strategy[] = [];
    this.blocking = undefined;
    const weighted = (opt: number[]): number[] => (handicap ? opt.map((value, play) => value * handicap[play]) : opt);
    let tree = start;
    let offline = offlineChains(tree);
    let ratio = this.evaluator.ratio(tree, 0, known, weighted(makespans(offline, tree.batches)));
    for (let round = 0, stalls = 0; round < MOST_ROUNDS && stalls <= retries && !isKnown?.(ratio); round++) {
      known.splice(0, known.length - KEPT_STRATEGIES);
      const better = this.step({ ...tree, ratio }, offline, known, weighted, handicap);
      stalls = better ? 0 : stalls + 1;
      if (better) [tree, ratio] = [better, better.ratio];
      offline = offlineChains(this.shaken(tree));
    }
    return { machines: tree.machines, batches: tree.batches, ratio };
  }

  /** Moved just enough to break the ties between offline schedules at random. */
  private shaken({ machines, batches }: Tree): Tree {
    const shake = (value: number): number => value * (1 + 1e-9 * this.random.uniform());
    return { machines, batches: batches.map((batch) => ({ ...batch, size: shake(batch.size) })) };
  }

  private step(
    from: Scored,
    offline: readonly Chain[],
    known: Strategy[],
    weighted: (opt: number[]) => number[],
    handicap: readonly number[] | undefined,
  ): Scored | undefined {
    const { rows, simplex } = this;
    const { machines, batches, ratio } = from;
    const gain = 3 * batches.length;
    const plain = makespans(offline, batches);
    const opt = weighted(plain);
    // Ties between chains are broken along one random direction, so that the chosen ones can rise together.
    const tilted = batches.map((batch) => ({
      ...batch,
      release: batch.release * (1 + TIE * this.random.uniform()),
      size: batch.size * (1 + TIE * this.random.uniform()),
    }));
    const tiltedOpt = weighted(makespans(offline, tilted));
    const online: Chain[] = [];
    const defeat = (strategy: Strategy): void => {
      const chain = worstChain(strategy, tilted, tiltedOpt);
      online.push(chain);
      this.addTerms(chain, 1);
      rows.term(optOf(chain.play), -ratio * (handicap?.[chain.play] ?? 1));
      rows.term(gain, -opt[chain.play]);
      rows.close(0, FIXED);
    };
    this.addFrame(batches, offline, plain);
    for (const strategy of known) defeat(strategy);
    for (let variable = 0; variable < gain; variable++)
      this.objective[variable] = 1e-11 * (this.random.uniform() - 0.5);
    this.objective[gain] = 1;
    let isSolved = simplex.maximise(rows, gain + 1, this.objective, false);
    for (let answers = 0; isSolved && answers < MOST_ANSWERS && simplex.point[gain] > LEAST_GAIN; answers++) {
      const tree = { machines, batches: this.proposal(batches) };
      const proposedOpt = weighted(makespans(offline, tree.batches));
      const floor = ratio + simplex.point[gain] / 4;
      const before = known.length;
      const reached = this.evaluator.ratio(tree, floor, known, proposedOpt);
      if (reached > floor) {
        this.blocking = undefined;
        return { ...tree, ratio: reached };
      }
      if (known.length === before) return undefined;
      defeat(known[before]);
      isSolved = simplex.restore(rows, false);
    }
    if (isSolved && simplex.point[gain] <= LEAST_GAIN) this.blocking = { offline, online };
    return undefined;
  }

  /** The box, the order of the releases, and the offline schedules. */
  private addFrame(batches: readonly Batch[], offline: readonly Chain[], opt: readonly number[]): void {
    const { rows } = this;
    const between = (variable: number, low: number, high: number): void => {
      rows.term(variable, 1);
      rows.close(-low, FIXED);
      rows.term(variable, -1);
      rows.close(high, FIXED);
    };
    const largest = Math.max(...opt);
    rows.truncate(0);
    for (const [batch, { release, size }] of batches.entries()) {
      const reach = REACH * opt[batch];
      between(releaseOf(batch), Math.max(0, release - reach), batch === 0 ? 0 : release + reach);
      between(sizeOf(batch), Math.max(Math.min(size, LEAST_SIZE * opt[batch]), size - reach), size + reach);
      between(optOf(batch), opt[batch] - reach, Math.min(largest, opt[batch] + reach));
    }
    between(3 * batches.length, -1, 1);
    for (const [earlier, later] of releaseOrder(batches)) {
      rows.term(releaseOf(later), 1);
      rows.term(releaseOf(earlier), -1);
      rows.close(0, FIXED);
    }
    for (const chain of offline) {
      this.addTerms(chain, -1);
      rows.term(optOf(chain.play), 1);
      rows.close(0, FIXED);
    }
  }

  private addTerms({ since, jobs }: Chain, sign: number): void {
    this.rows.term(releaseOf(since), sign);
    for (const job of jobs) this.rows.term(sizeOf(job), sign);
  }

  private proposal(shape: readonly Batch[]): Batch[] {
    const { point } = this.simplex;
    const batches = shape.map(({ parent, count }, batch) => {
      return { parent, release: batch === 0 ? 0 : point[releaseOf(batch)], size: point[sizeOf(batch)], count };
    });
    // The simplex allows a row to fail by a rounding error.
    for (const [earlier, later] of releaseOrder(shape))
      batches[later].release = Math.max(batches[later].release, batches[earlier].release);
    return batches;
  }
}

export function worstChain(strategy: Strategy, batches: readonly Batch[], opt: readonly number[]): Chain {
  let worst = strategy[0];
  let highest = 0;
  for (const chain of strategy) {
    const ratio = endOf(chain, batches) / opt[chain.play];
    if (ratio <= highest) continue;
    worst = chain;
    highest = ratio;
  }
  return worst;
}
