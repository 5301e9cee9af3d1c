// The search on many machines. The worst case there is seldom a small trap with idle machines added. It is a family
// that scores below the traps on few machines, and gains a little with each one more.
//
// So the search goes through the machine counts in passes, each longer than the last and reaching further. On each
// count it breeds from the cases of that count and of its neighbours. A child on more machines has copies of some of its
// parent's offline machines, and the linear programme spreads their jobs out. A case is filed without the jobs and
// machines that its ratio does not need, so each count holds cases that really use it.
import { type Admission, dropIdleJobs, type Space } from './admission.js';
import { Archive, type Case, cellOf, PADDED, SAME_CASE } from './archive.js';
import { randomise } from './breeding.js';
import { countsIn, type Grown } from './counts.js';
import { easingTowardsRestarts } from './easing.js';
import type { Genome, GenomeData, Migrant } from './genome.js';
import { Leaps } from './leaps.js';
import { dropMachine, rebalance } from './offline.js';
import { OPTIONS } from './options.js';
import type { Population } from './population.js';
import type { Origin } from './region.js';
import { EVERY_LEAP } from './styles.js';
import type { SearchTools } from './tools.js';

/** What a child costs beside its simulations and pivots. */
const CHILD_WORK = 2000;
/** A rise by less than this is no reason to go on. */
const CLEAR_RISE = 3e-4;
/** Passes stop growing here, so that every count still gets its turn. */
const LAST_LONGER_PASS = 12;

/** The real policy or the eased one, with its cases. */
interface Side {
  tools: SearchTools;
  archive: Archive;
}

export class Growth {
  private readonly state: Grown;
  private readonly counts: number[];
  private readonly real: Side;
  private readonly easedArchive: Archive;
  private readonly parent: Genome;
  private readonly child: Genome;
  private readonly spare: Genome;
  private readonly chosen: Genome;
  private readonly leaps: Leaps;
  /** For each count, the worst case that the population has not been offered yet. */
  private readonly news = new Map<number, GenomeData>();

  constructor(
    private readonly tools: SearchTools,
    private readonly space: Space,
    grown: Grown,
  ) {
    this.state = { ...grown, easing: tools.mayEase ? grown.easing : undefined };
    this.counts = countsIn(space);
    this.real = { tools, archive: new Archive(grown.cases) };
    this.easedArchive = new Archive(grown.easedCases);
    this.parent = tools.newGenome();
    this.child = tools.newGenome();
    this.spare = tools.newGenome();
    this.chosen = tools.newGenome();
    this.leaps = new Leaps(tools.random, this.child, () => tools.timeline.watch(this.child), EVERY_LEAP);
  }

  get grown(): Grown {
    return { ...this.state, cases: this.real.archive.cases, easedCases: this.easedArchive.cases };
  }

  /** False for a policy that cannot be traced, such as one that multiplies two times. */
  get isOfUse(): boolean {
    return this.state.pass === 0 || this.counts.some((count) => this.real.archive.best(count));
  }

  /** Takes in a case from other parameters or any number of machines. Returns false if it cannot be traced. */
  takeIn(migrant: Migrant): boolean {
    return [undefined, ...(migrant.params ? [migrant] : [])]
      .map((origin) => this.adapt(migrant, origin))
      .includes(true);
  }

  /** Takes in the members that are worse than all its cases on about as many machines or fewer. */
  learnFrom(population: Population): void {
    const { archive } = this.real;
    let [known, last] = [1, 0];
    for (const count of this.counts) {
      known = Math.max(known, archive.best(count)?.ratio ?? 1);
      const best = population.members.find(({ machines }) => last < machines && machines <= count);
      if (best && best.ratio > known + SAME_CASE && !this.tools.scorer.effort.spent) this.adapt(best);
      [known, last] = [Math.max(known, best?.ratio ?? 1), count];
    }
  }

  /** Breeds one brood. */
  step(): void {
    const { state, counts, tools } = this;
    const { random, scorer } = tools;
    const { turn, easing } = state;
    const before = scorer.effort.work;
    const isEased = easing && random.uniform() < OPTIONS.easedShare;
    const side = isEased ? { tools: tools.easedBy(easing), archive: this.easedArchive } : this.real;
    try {
      this.breed(side, this.parentOn(side.archive), counts[turn]);
    } finally {
      this.advance(scorer.effort.work - before);
    }
  }

  /** Offers the new worst cases to the population, at the very edge of their regions. */
  report(admission: Admission): void {
    const { child, tools } = this;
    for (const [machines, data] of this.news) {
      this.news.delete(machines);
      child.load(data);
      tools.scorer.score(child);
      if (tools.climber.findVertex(child) && tools.climber.vertex.ratio > child.ratio) child.copy(tools.climber.vertex);
      admission.offer(child);
    }
  }

  private get turnWork(): number {
    const { pass, turn } = this.state;
    const size = Math.max(1, this.counts[turn] / OPTIONS.evenMachines);
    return OPTIONS.firstWork * size * OPTIONS.workGrowth ** Math.min(pass, LAST_LONGER_PASS);
  }

  /** Gives none if it is the turn of random children. On many machines those are costly, and hopeless. */
  private parentOn(archive: Archive): Case | undefined {
    const { random } = this.tools;
    const { turn } = this.state;
    const [fewer, machines, more] = [-1, 0, 1].map((step) => this.counts[turn + step]);
    const leader = random.uniform() < OPTIONS.growthShare && archive.takeToGrow(fewer);
    if (leader) return leader;
    if (machines <= OPTIONS.firstMachines && random.uniform() < OPTIONS.fromNothing) return undefined;
    const draw = random.uniform();
    const source = draw < OPTIONS.fromFewer ? fewer : draw < OPTIONS.fromFewer + OPTIONS.fromMore ? more : machines;
    return [source, machines, fewer].reduce<Case | undefined>(
      (found, count) => found ?? archive.takeParent(count, random),
      undefined,
    );
  }

  /** Off the counts, the case has a brood on the nearest one. */
  private adapt(data: GenomeData, origin?: Origin): boolean {
    const { child, real, counts, tools } = this;
    const most = counts[counts.length - 1];
    child.load(data);
    if (child.machines > most) {
      tools.scorer.score(child);
      this.strip(tools);
    }
    // Little is left of a case that loses more than half of its machines.
    if (child.machines > 2 * most) return true;
    tools.optimiser.beginBrood();
    if (!this.climb(real, 1, origin)) return false;
    if (!counts.includes(child.machines))
      this.breed(real, child.toData(), counts.find((count) => count > child.machines) ?? most);
    return true;
  }

  private advance(work: number): void {
    const { state, counts, tools } = this;
    state.spent += work;
    if (state.spent < this.turnWork) return;
    if (this.real.archive.best(counts[state.turn])) state.reached = Math.max(state.reached, counts[state.turn]);
    Object.assign(state, { spent: 0, turn: state.turn + 1 });
    if (counts[state.turn] <= OPTIONS.firstMachines * OPTIONS.machineGrowth ** state.pass) return;
    if (state.turn < counts.length) state.risenAt = state.pass;
    Object.assign(state, { pass: state.pass + 1, turn: 0 });
    const { cases } = this.real.archive;
    if (state.pass === 1 && tools.mayEase && cases.length > 0) state.easing = easingTowardsRestarts(cases, tools);
  }

  /** Without a parent, the children are drawn at random. */
  private breed(side: Side, data: GenomeData | undefined, machines: number): void {
    const { parent, child, leaps, space } = this;
    const { random, scorer, optimiser, timeline } = side.tools;
    // More machines seldom make a policy better. Two counts are asked, in case it is bad on every other one.
    const below = this.counts.filter((count) => count < machines).slice(-2);
    const least = below.length < 2 ? 1 : Math.min(...below.map((count) => side.archive.lead(count))) - OPTIONS.window;
    if (data) parent.load(data);
    optimiser.beginBrood(data && data.machines <= machines ? parent : undefined);
    const end = scorer.effort.work + this.turnWork / OPTIONS.leastBroods;
    for (let left = OPTIONS.brood; left > 0 && scorer.effort.work < end && !scorer.effort.spent; left--) {
      scorer.effort.work += CHILD_WORK;
      scorer.effort.candidates++;
      if (data) child.copy(parent);
      else randomise(child, machines, Math.min(space.maxJobs, random.between(machines + 1, 3 * machines)), random);
      const isResized = child.machines !== machines;
      const tries = Math.abs(child.machines - machines) > 1 ? OPTIONS.resizeTries : 1;
      while (child.machines !== machines) this.stepTowards(machines, tries, side.tools);
      if (child.count <= machines || child.count > space.maxJobs) continue;
      if (!isResized || random.uniform() < OPTIONS.again) leaps.leap(space.maxJobs, OPTIONS.again);
      const cell = cellOf(machines, child.count, timeline.watch(child).lostWork);
      const floor = Math.max(least, side.archive.floor(machines, cell));
      const needed = data ? floor - OPTIONS.near + OPTIONS.nearTail * Math.log(1 - random.uniform()) : 0;
      if (child.online < needed - OPTIONS.overrun) continue;
      scorer.effort.work += rebalance(child);
      scorer.reschedule(child);
      if (child.ratio >= needed) this.climb(side, floor);
    }
  }

  /** Adds or drops one offline machine. A run costs far less than a programme, so it tries a few ways. */
  private stepTowards(machines: number, most: number, { random, scorer }: SearchTools): void {
    const { child, spare, chosen } = this;
    spare.copy(child);
    for (let tries = 0, best = -1; tries < most && best < spare.ratio - OPTIONS.near; tries++) {
      child.copy(spare);
      if (child.machines < machines) this.leaps.addOffline(this.space.maxJobs);
      else dropMachine(child, random.below(child.machines));
      if (child.count > 0) scorer.score(child);
      if (child.ratio <= best) continue;
      best = child.ratio;
      chosen.copy(child);
    }
    child.copy(chosen);
  }

  /** Takes the child to a local optimum, and files it. Returns false if it has none near `floor`. */
  private climb(side: Side, floor: number, origin?: Origin): boolean {
    const { child, real, news, state, space, counts } = this;
    const { tools, archive } = side;
    if (!tools.optimiser.climb(child, floor, origin)) return false;
    const cellOfChild = (): number =>
      tools.optimiser.tightMachines < OPTIONS.leastTightShare * child.machines &&
      child.ratio < archive.bestBelow(child.machines) + SAME_CASE
        ? PADDED
        : cellOf(child.machines, child.count, tools.timeline.watch(child).lostWork);
    const cell = cellOfChild();
    const gain = archive.gainOf(child.machines, cell, child.ratio);
    if (gain < (tools.random.uniform() < OPTIONS.drift ? -SAME_CASE : SAME_CASE)) return true;
    const whole = child.toData();
    this.strip(tools);
    // No cases are kept between two counts, so there it is better off with its few idle machines.
    if (!counts.includes(child.machines) && counts.find((count) => count > child.machines) === whole.machines) {
      child.load(whole);
      dropIdleJobs(child, this.spare, tools.scorer, SAME_CASE / 2);
    }
    const { machines, ratio } = child;
    if (machines > space.machines || child.count > space.maxJobs) return true;
    const entry = { ...child.toData(), cell: cellOfChild(), broods: 0, growths: 0 };
    if (side === real && ratio > ((news.get(machines) ?? archive.best(machines))?.ratio ?? 1) + SAME_CASE)
      news.set(machines, entry);
    const lead = archive.lead(machines);
    if (!counts.includes(machines) || !archive.offer(entry)) return true;
    if (side === real && 2 * machines > counts[counts.length - 1] && archive.lead(machines) > lead + CLEAR_RISE)
      state.risenAt = state.pass;
    if (side !== real) {
      real.tools.optimiser.beginBrood();
      this.climb(real, real.archive.lead(machines) - OPTIONS.window, { easing: state.easing });
    }
    return true;
  }

  /** Takes from the child the jobs and the offline machines that its ratio does not need. */
  private strip({ scorer }: SearchTools): void {
    const { child, spare } = this;
    const least = child.ratio - SAME_CASE / 2;
    for (let machine = child.machines - 1; machine >= 0 && child.machines > 2; machine--) {
      spare.copy(child);
      dropMachine(spare, machine);
      if (spare.count > spare.machines) scorer.score(spare);
      if (spare.count > spare.machines && spare.ratio > least) child.copy(spare);
    }
    dropIdleJobs(child, spare, scorer, child.ratio - least);
  }
}
