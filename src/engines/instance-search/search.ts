import { type Easing, NO_EASING } from '../../core/numbers/floats.js';
import { Archive, type Case, type Shelf } from './archive.js';
import { AIMS, type Aim, Breeder } from './breeder.js';
import { countsUpTo, openCounts, type Space } from './counts.js';
import { easingTowardsRestarts } from './easing.js';
import { Filing } from './filing.js';
import type { GenomeData, Migrant } from './genome.js';
import { Leaders } from './leaders.js';
import { OPTIONS } from './options.js';
import { type Arm, Scheduler } from './scheduler.js';
import type { SearchTools } from './tools.js';

/** What a search carries from epoch to epoch. */
export interface SearchState {
  /** The archive. */
  cases: Case[];
  leaders: GenomeData[];
  /** It is chosen once there are cases to judge by, and is empty if nothing eases the policy. */
  easing?: Easing;
  /** The schedulers' memory. */
  arms: Record<string, Arm>;
  work: number;
}

/** Decides where the next brood comes from, and what it is for. */
export class Search {
  readonly leaders: Leaders;
  private readonly archive: Archive;
  private readonly filing: Filing;
  private readonly breeder: Breeder;
  private readonly arms: Record<string, Arm>;
  private turns: Scheduler<[Shelf, Aim]> | undefined;
  /** The work after which the choice of shelves is looked at again. */
  private nextLook = 0;
  private work: number;

  constructor(
    private readonly tools: SearchTools,
    private readonly space: Space,
    state: SearchState,
  ) {
    this.arms = structuredClone(state.arms);
    this.work = state.work;
    this.leaders = new Leaders(tools, space, state.leaders);
    this.archive = new Archive(countsUpTo(space.machines), state.cases);
    this.filing = new Filing(tools, space, this.archive, this.leaders, state.easing);
    this.breeder = new Breeder(tools, space, this.archive, this.filing, this.arms);
  }

  get state(): SearchState {
    const { archive, leaders, filing, arms, work } = this;
    return { cases: archive.cases, leaders: leaders.list, easing: filing.easing, arms, work };
  }

  /** Breeds one brood. */
  step(): void {
    const { effort } = this.tools.scorer;
    if (!this.turns || this.work >= this.nextLook) this.turns = this.weighShelves();
    const [shelf, aim] = this.turns.next();
    const before = effort.work;
    this.filing.yield = 0;
    try {
      this.breeder.breed(shelf, aim, this.parentFor(shelf, aim));
    } finally {
      this.turns.note(effort.work - before, this.filing.yield);
      this.work += effort.work - before;
    }
  }

  /** Takes in a case from other parameters, any number of machines or the catalogue. */
  takeIn(migrant: Migrant): void {
    const { archive, space } = this;
    const stray = this.filing.takeIn(migrant);
    // Little is left of a case that loses more than half of its machines.
    if (!stray || stray.machines > 2 * space.machines) return;
    const nearest = archive.shelves.find(({ machines }) => machines >= Math.min(stray.machines, space.machines));
    this.breeder.breed(nearest as Shelf, 'refine', stray);
  }

  /** A shelf is searched once its count is due, or once a case from elsewhere has come to it. */
  private weighShelves(): Scheduler<[Shelf, Aim]> {
    const { archive, filing, tools, work } = this;
    this.nextLook = 1.1 * work + 1e6;
    const due = openCounts(this.space, work);
    let boost = 1;
    try {
      if (!filing.easing && work > OPTIONS.easingWork && archive.cases.length > 0)
        filing.easing = easingTowardsRestarts(archive.cases, this.space.machines, tools);
      if (this.hasPlateau(due)) boost = OPTIONS.plateauBoost;
    } catch {
      // If the policy fails as it was asked to work, it will do so again in a brood.
      filing.easing = [];
    }
    // A policy may work only on the number of machines that it was asked about.
    if (work > 0 && archive.cases.length === 0) due.push(this.space.machines);
    const counts = archive.counts.filter((count) => due.includes(count) || archive.shelfOn(count, false)?.cases.length);
    const weights = {
      refine: 1,
      explore: boost * OPTIONS.exploring,
      ease: filing.easing?.length ? boost * OPTIONS.easing : 0,
    };
    const turns = new Scheduler<[Shelf, Aim]>(this.arms, OPTIONS.evenShelves);
    for (const count of counts) {
      for (const aim of AIMS) {
        const weight = weights[aim] * Math.max(1, count - 1) ** OPTIONS.countPower;
        turns.add(`${aim} ${count}`, [archive.shelfOn(count, aim === 'ease') as Shelf, aim], weight);
      }
    }
    return turns;
  }

  /**
   * A rule that waits until a job would end after ρ times a lower bound has countless cases of the ratio ρ, and their
   * children mostly fall back on it. It shows by a common ratio that falls with the eased constants.
   */
  private hasPlateau(counts: readonly number[]): boolean {
    const { easing } = this.filing;
    const common = this.archive.shelves.findLast(
      ({ machines, isEased, cases }) => !isEased && cases.length > 0 && counts.includes(machines),
    )?.typical;
    if (!common || !easing?.length) return false;
    const genome = this.tools.newGenome();
    genome.load(common);
    const isCarried = this.tools.easedBy(easing).programme.carryOver(genome, { easing: NO_EASING });
    return isCarried && genome.ratio < common.ratio - OPTIONS.plateauFall;
  }

  /** From the shelf itself or the one below. The fewer the machines, the less a case from below has to offer. */
  private parentFor(shelf: Shelf, aim: Aim): Case | undefined {
    const { random } = this.tools;
    const breadth = aim === 'refine' ? 0 : random.uniform();
    const isGrown = random.uniform() < OPTIONS.fromFewer * (shelf.cases.length > 0 ? 1 - 2 / shelf.machines : 2);
    const grown = isGrown ? this.archive.below(shelf)?.takeParent(random, 'growths', breadth) : undefined;
    return grown ?? shelf.takeParent(random, 'broods', breadth);
  }
}
