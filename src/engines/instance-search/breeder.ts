import { anneal, polish } from './anneal.js';
import { type Archive, SAME_RATIO, type Shelf } from './archive.js';
import { Child } from './child.js';
import { roomOn, type Space } from './counts.js';
import type { Filing } from './filing.js';
import type { Genome, GenomeData } from './genome.js';
import { addMachine, OPERATORS, type Operator } from './operators.js';
import { OPTIONS } from './options.js';
import { type Arm, Scheduler } from './scheduler.js';
import type { SearchTools } from './tools.js';

/** Refining breeds near the best cases, exploring breeds new kinds far below them, and easing explores the eased policy. */
export const AIMS = ['refine', 'explore', 'ease'] as const;
export type Aim = (typeof AIMS)[number];

/** What a child costs beside its simulations and pivots. */
const CHILD_WORK = 3000;

/** Makes a parent's children, and spends on each as much as it promises. */
export class Breeder {
  /** Each aim learns by itself which operators serve it. */
  private readonly turns: Map<Aim, Scheduler<Operator>>;
  /** The operators that may go before another. */
  private readonly quick = Object.values(OPERATORS).filter((operator) => operator !== anneal);
  private readonly child: Child;
  private readonly parent: Genome;
  private readonly spare: Genome;
  private readonly best: Genome;

  constructor(
    tools: SearchTools,
    private readonly space: Space,
    private readonly archive: Archive,
    private readonly filing: Filing,
    arms: Record<string, Arm>,
  ) {
    this.turns = new Map(AIMS.map((aim) => [aim, new Scheduler(arms, OPTIONS.evenOperators)]));
    for (const [aim, turns] of this.turns)
      for (const [name, operator] of Object.entries(OPERATORS)) turns.add(`${aim} ${name}`, operator);
    this.child = new Child(tools.newGenome(), tools);
    [this.parent, this.spare, this.best] = [tools.newGenome(), tools.newGenome(), tools.newGenome()];
  }

  /** The parent may have another number of machines than the shelf. Without one, the children are drawn at random. */
  breed(shelf: Shelf, aim: Aim, data: GenomeData | undefined): void {
    const { parent, child } = this;
    const { genome, random } = child;
    const { machines } = shelf;
    child.tools = this.filing.toolsFor(shelf.isEased);
    child.maxJobs = roomOn(machines, this.space);
    child.mates = shelf.cases;
    const { optimiser, scorer } = child.tools;
    if (data) parent.load(data);
    optimiser.beginBrood(data && data.machines <= machines ? parent : undefined);
    for (let left = Math.min(OPTIONS.brood, data?.size.length ?? 1); left > 0 && !scorer.effort.spent; left--) {
      scorer.effort.work += CHILD_WORK;
      if (data) genome.copy(parent);
      else child.randomise(machines);
      const distance = Math.abs(genome.machines - machines);
      while (genome.machines !== machines) this.resize(machines, distance > 1 ? OPTIONS.resizeTries : 1);
      if (distance === 0 || random.uniform() < OPTIONS.again) this.vary(shelf, aim);
      else this.improve(shelf, aim);
    }
  }

  /** Applies the operator whose turn it is, and tells the scheduler what came of it. */
  private vary(shelf: Shelf, aim: Aim): void {
    const { child } = this;
    const { effort } = child.tools.scorer;
    const turns = this.turns.get(aim) as Scheduler<Operator>;
    const before = effort.work - CHILD_WORK;
    let gained = 0;
    try {
      const operator = turns.next();
      child.genome.offline = 1;
      while (child.chance(OPTIONS.again)) {
        this.quick[child.random.below(this.quick.length)](child);
        child.genome.tidy();
      }
      operator(child);
      child.genome.tidy();
      const news = this.improve(shelf, aim);
      const reach = aim !== 'refine' ? (2 * OPTIONS.exploringReach) / shelf.machines : OPTIONS.yieldReach;
      gained = news && news * Math.exp(Math.min(0, child.genome.ratio - shelf.lead) / reach);
    } finally {
      turns.note(effort.work - before, gained);
    }
  }

  /** Adds or drops one offline machine. A run costs far less than a programme, so it tries a few ways. */
  private resize(machines: number, most: number): void {
    const { child, spare, best } = this;
    const { genome, tools } = child;
    spare.copy(genome);
    best.ratio = 0;
    for (let tries = 0; tries < most && !(tries > 0 && best.ratio > spare.ratio - OPTIONS.near); tries++) {
      genome.copy(spare);
      if (genome.machines < machines) addMachine(child);
      else genome.dropMachine(child.anyMachine());
      if (genome.count === 0) child.put(0, 1);
      genome.tidy();
      tools.scorer.score(genome);
      if (genome.ratio > best.ratio) best.copy(genome);
    }
    genome.copy(best);
  }

  /** The child gets a run, then an offline schedule and then a programme, while it promises enough. Returns its news. */
  private improve(shelf: Shelf, aim: Aim): number {
    const { child, filing, spare } = this;
    const { genome, tools, random } = child;
    if (genome.count > this.space.maxJobs) return 0;
    const floor = this.floorOf(shelf, tools.timeline.watch(genome).cell, aim);
    if (tools.scoring === 'exact') tools.scorer.solve(genome);
    const needed = floor - OPTIONS.near + OPTIONS.nearTail * Math.log(1 - random.uniform());
    if (genome.online < needed * genome.lowerBound()) return 0;
    tools.scorer.solve(genome, OPTIONS.solverSteps);
    if (genome.ratio < needed) return 0;
    const smallest = aim === 'refine' && child.chance(OPTIONS.holdsSizes) ? OPTIONS.smallest : 0;
    if (!tools.optimiser.settle(genome, { floor: floor - OPTIONS.climbGain, smallest }))
      return this.withoutProgramme(shelf);
    const gain = filing.gainOf(genome, tools);
    if (Math.abs(gain) < SAME_RATIO && !child.chance(OPTIONS.drift)) return 0;
    if (gain > -OPTIONS.climbGain && genome.ratio > shelf.lead - OPTIONS.refiningWindow) tools.optimiser.climb(genome);
    spare.copy(genome);
    const news = filing.file(genome, tools);
    // A case whose sizes were held up may be worse still without that.
    const isHeld = news > 0 && spare.size.subarray(0, spare.count).some((size) => size < smallest * 1.001);
    return isHeld ? news + filing.optimise(spare, tools, { floor }) : news;
  }

  /** More machines seldom make a policy better. Two smaller counts are asked, in case it is bad on every other one. */
  private floorOf(shelf: Shelf, cell: number, aim: Aim): number {
    const { archive } = this;
    const below = Math.min(archive.below(shelf)?.floor() ?? 1, archive.below(shelf, 2)?.floor() ?? 1);
    return Math.max(shelf.floor(cell), below, aim !== 'refine' ? 1 : shelf.lead - OPTIONS.refiningWindow);
  }

  /** Where no linear programme describes the policy, annealing is the local search. */
  private withoutProgramme(shelf: Shelf): number {
    const { child } = this;
    if (child.tools.programme.region.isLinear) return 0;
    anneal(child);
    if (child.genome.ratio > shelf.lead - OPTIONS.climbGain / 2) polish(child);
    return this.filing.file(child.genome, child.tools);
  }
}
