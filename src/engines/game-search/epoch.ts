// The search for an adversary against every policy, in floats. It works on trees of batches of equal jobs.
//
// 1. Breed. Start at random, mutate or cross members of the archive, or lift one from another number of machines. Some
//    trials move the numbers until a policy escapes, and then add branches that catch it.
// 2. Climb. A policy's strategy has as its ratio the largest of a few quotients of linear forms. Requiring one of them
//    to exceed the present ratio, for each strategy met so far, is a linear programme. The policy answers its solution,
//    which adds a row, until no answer is left and the ratio has risen.
// 3. Shrink. Drop every job and branch that the ratio does not need.
// 4. Keep the best local optima for each number of machines and of batches, with and without branches.
//
// runs/bound/ schedules the epochs, a quarter of them on fewer machines, and has each record sharpened: the last linear
// programme is solved exactly, Newton's method gives its best ratio to 30 digits, and those suggest a closed form.
//
// Invariants:
// - Nothing here is trusted. The ratio of every `Bound` comes from the checker in game-rules/.
// - An epoch counts its work and seeds its own random numbers, so it is repeatable unless the deadline cuts it short.
//
// Read on in tree.ts, chains.ts (strategies as linear forms), evaluator.ts, and defender.ts with lost-positions.ts (the
// policy's side). Then breeding.ts (1), climb.ts (2), shrink.ts (3) and archive.ts (4). sharpen.ts leads to
// exact-numbers.ts, closed-form.ts and convert.ts.

import { isPast } from '../../core/deadline.js';
import { Random } from '../../core/random.js';
import { admit, drawParent, type Member, SAME_RATIO } from './archive.js';
import { branched, crossed, jolted, lifted, mutated, randomTree } from './breeding.js';
import { TreeClimber } from './climb.js';
import { TOO_HARD } from './defender.js';
import { Evaluator } from './evaluator.js';
import { localOptimum, shrunk } from './shrink.js';
import { fits, type Scored, type Tree, type TreeSpace, tidied } from './tree.js';

/** A counted amount of search on one number of machines. */
export interface GameEpoch extends TreeSpace {
  machines: number;
  seed: string;
  /** Those on another number of machines are lifted. */
  parents: Scored[];
  /** The ratios of the local optima that are known already. */
  known: number[];
  work: number;
  candidates: number;
}

export interface GameEpochResult {
  found: Scored[];
  candidates: number;
}

const STEPS_PER_MACHINE = 40_000;
/** The costs of a candidate and of a multiplication in the simplex, in steps of the game. */
const CANDIDATE_WORK = 200;
const SIMPLEX_WORK = 0.03;
/** A local optimum this far below the best is no stepping stone. */
const WINDOW = 0.12;

const random = new Random();
const evaluator = new Evaluator(0, 0);
const climber = new TreeClimber(evaluator, random);

export function runGameEpoch(epoch: GameEpoch, deadline: number): GameEpochResult {
  random.reseed(epoch.seed);
  evaluator.reset(STEPS_PER_MACHINE * epoch.machines, deadline, epoch.candidates);
  climber.reset();
  const trials = new Trials(epoch);
  const workDone = (): number =>
    evaluator.defender.work + CANDIDATE_WORK * evaluator.candidates + SIMPLEX_WORK * climber.work;
  while (workDone() < epoch.work && evaluator.candidates < epoch.candidates && !isPast(deadline)) {
    try {
      trials.run();
    } catch (error) {
      if (error !== TOO_HARD) throw error;
    }
  }
  return { found: trials.found.map(({ turns: _, ...scored }) => scored), candidates: evaluator.candidates };
}

/** Each trial breeds a tree, climbs to its best numbers, and keeps it if that is a new local optimum. */
class Trials {
  readonly found: Member[] = [];
  private readonly parents: Member[];
  private readonly known: number[];
  private readonly isKnown = (ratio: number): boolean => this.known.some((old) => Math.abs(old - ratio) <= SAME_RATIO);

  constructor(private readonly epoch: GameEpoch) {
    this.parents = epoch.parents.map((parent) => ({ ...parent, turns: 0 }));
    this.known = [...epoch.known];
  }

  run(): void {
    const kind = this.parents.length > 0 ? random.below(8) : 0;
    const start = kind === 7 ? this.repaired() : this.bestDraw(kind < 2 ? undefined : drawParent(this.parents, random));
    if (!start) return;
    // Most trees hold a smaller known one, and slide back to it unless some of its plays are made to pay less.
    const turned = kind < 7 && random.below(2) ? this.climbedWith(start, 1 + 0.25 * random.uniform() ** 2, 2) : start;
    const reached = climber.climb(turned, { retries: 1, isKnown: this.isKnown });
    const behind = Math.max(...this.known) - reached.ratio;
    // Now and then the leader's ratio is shrunk again, in case a smaller tree has it too.
    const isOld = this.isKnown(reached.ratio) && (behind > SAME_RATIO || random.below(50) > 0);
    if (reached.ratio < 1.01 || behind > WINDOW || isOld) return;
    const { top } = localOptimum(reached, evaluator, climber, 3);
    const optimum = { ...tidied(top), ratio: top.ratio };
    this.known.push(reached.ratio, top.ratio);
    if (fits(optimum, this.epoch) && admit(this.found, optimum)) admit(this.parents, optimum);
  }

  /** The best numbers if the OPT of about one play in `rarity` were `factor` times as large. */
  private climbedWith(tree: Tree, factor: number, rarity: number): Tree {
    const handicap = tree.batches.map(() => (random.below(rarity) === 0 ? factor : 1));
    return tidied(climber.climb(tree, { retries: 0, handicap }));
  }

  /** The best of a few children, or of a few random trees. */
  private bestDraw(parent: Tree | undefined): Tree | undefined {
    const width = 0.5 * random.uniform() ** 2;
    let best: Tree | undefined;
    let bestRatio = 1 + SAME_RATIO;
    for (let draws = 1 << random.below(4); draws > 0; draws--) {
      const tree = parent ? jolted(this.childOf(parent, 1), width, random) : randomTree(this.epoch.machines, random);
      const ratio = this.ratioIfFits(tree, bestRatio);
      if (ratio > bestRatio && !this.isKnown(ratio)) [best, bestRatio] = [tree, ratio];
    }
    return best;
  }

  /** Moves a parent's numbers so that some policy escapes, and then adds whatever branches catch it. */
  private repaired(): Tree | undefined {
    const child = this.childOf(drawParent(this.parents, random), random.below(3) === 0 ? 1 : 0);
    if (this.ratioIfFits(child, 1) === 0) return undefined;
    const moved = random.below(2)
      ? this.climbedWith(child, 1 - 0.12 * random.uniform(), 3)
      : jolted(child, 0.3 * random.uniform(), random);
    let best: Scored | undefined;
    let floor = evaluator.ratio(moved) + 1e-4;
    for (let draws = 8 << random.below(5); draws > 0; draws--) {
      const tree = (random.below(4) ? branched : mutated)(best ?? moved, random);
      if (!fits(tree, this.epoch) || !evaluator.forces(tree, floor)) continue;
      best = shrunk({ ...tree, ratio: evaluator.ratio(tree) }, evaluator);
      floor = best.ratio + 1e-4;
    }
    return best;
  }

  /** A tree outside the space counts as a candidate too, so that an epoch ends even where nothing fits. */
  private ratioIfFits(tree: Tree, floor: number): number {
    if (fits(tree, this.epoch)) return evaluator.ratio(tree, floor);
    evaluator.count();
    return 0;
  }

  private childOf(parent: Tree, leastChanges: number): Tree {
    const { machines } = this.epoch;
    const onMachines = (tree: Tree): Tree => (tree.machines === machines ? tree : lifted(tree, machines, random));
    const mate = random.below(5) === 0 ? this.parents[random.below(this.parents.length)] : undefined;
    let child = mate ? crossed(onMachines(parent), onMachines(mate), random) : onMachines(parent);
    let changes = child === parent ? leastChanges : 0;
    while (random.below(5) < 2) changes++;
    for (; changes > 0; changes--) child = mutated(child, random);
    return child;
  }
}
