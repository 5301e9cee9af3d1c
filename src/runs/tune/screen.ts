import type { SearchCopies } from '../../core/policies/hot-copy.js';
import type { Target } from '../../core/policies/target.js';
import { Random } from '../../core/random.js';
import type { Space } from '../../engines/instance-search/counts.js';
import { Genome, type GenomeData, type Migrant } from '../../engines/instance-search/genome.js';
import { Programme } from '../../engines/instance-search/programme.js';
import { Scorer } from '../../engines/instance-search/scorer.js';
import { Guard, type Hazards } from './guard.js';
import { isSame, type Point, type Range, textsAt, valuesAt } from './range.js';

/** The input of a screen. It is part of the checkpoint. Each instance is run on its own machines, within the space. */
export interface Screening extends Space {
  seed: string;
  ranges: Range[];
  pool: Migrant[];
  /** Choices to look at first. */
  points: Point[];
  /** Instances on which the policy has failed. A choice has to survive them too. */
  triggers?: GenomeData[];
  hazards?: Hazards;
}

/** What the pool shows about a point. The true worst case there is no lower. */
export interface Screened {
  point: Point;
  ratio: number;
  /** The instance with that ratio, and the place in the pool of the one that it was carried from. */
  worst?: GenomeData;
  source?: number;
  /** The worst on each number of machines, unless the ceiling was passed. */
  worstOnEach?: GenomeData[];
}

/** The ratio is infinite where the policy fails. */
export function works({ ratio }: Screened): boolean {
  return Number.isFinite(ratio);
}

/** Judges parameters without a hunt, by carrying a pool of bad instances over to them. */
export class Screen {
  readonly random = new Random();
  readonly scorer: Scorer;
  readonly programme: Programme;
  readonly guard: Guard;
  readonly ranges: readonly Range[];
  points = 0;
  private readonly genome: Genome;
  private readonly climbing = new Random();
  /** Places in the pool. An instance that rejects one point is likely to reject the next, so it moves to the front. */
  private readonly order: number[];

  constructor(
    public target: Target,
    hot: SearchCopies,
    private readonly input: Screening,
    deadline = Number.POSITIVE_INFINITY,
  ) {
    const { machines, maxJobs } = input;
    this.ranges = input.ranges;
    this.scorer = new Scorer(target, hot.floats, machines, maxJobs);
    this.programme = new Programme(target, this.scorer, this.climbing, hot.traced, maxJobs);
    this.guard = new Guard(this, input.hazards);
    this.genome = new Genome(maxJobs);
    this.order = [...input.pool.keys()];
    this.random.reseed(input.seed);
    this.scorer.effort.reset(Number.POSITIVE_INFINITY, deadline);
  }

  /** Stops at the first instance above `ceiling`. */
  at(point: Point, ceiling = Number.POSITIVE_INFINITY): Screened {
    const { order, guard, scorer } = this;
    const failed = { point, ratio: Number.POSITIVE_INFINITY };
    if (guard.avoids(point) && !this.input.points.some((given) => isSame(given, point))) return failed;
    this.moveTo(point);
    const { work } = scorer.effort;
    // The watchdog may start it again, which must not change the result.
    const screened = guard.attempt(point, () => {
      scorer.effort.work = work;
      this.climbing.reseed(`${this.input.seed}/${this.points}`);
      return this.worstAt(point, ceiling);
    });
    if (!screened) scorer.effort.work = work;
    if (screened?.source !== undefined) order.unshift(...order.splice(order.indexOf(screened.source), 1));
    return screened ?? failed;
  }

  private worstAt(point: Point, ceiling: number): Screened {
    const { genome } = this;
    const { pool, triggers = [] } = this.input;
    let screened: Screened = { point, ratio: 1 };
    const worstOn = new Map<number, GenomeData>();
    for (const source of this.order) {
      for (const isCarried of [false, true]) {
        if (!this.place(pool[source], isCarried)) continue;
        if (genome.ratio > (worstOn.get(genome.machines)?.ratio ?? 1)) worstOn.set(genome.machines, genome.toData());
        if (genome.ratio > screened.ratio)
          screened = { point, ratio: genome.ratio, worst: worstOn.get(genome.machines), source };
      }
      if (screened.ratio > ceiling) return screened;
    }
    for (const trigger of triggers) this.place(trigger, false);
    return { ...screened, worstOnEach: [...worstOn.values()] };
  }

  private moveTo(point: Point): void {
    const { target, ranges } = this;
    this.target = {
      ...target,
      params: { ...target.params, ...valuesAt(ranges, point) },
      id: { ...target.id, params: { ...target.id.params, ...textsAt(ranges, point) } },
    };
    this.scorer.retarget(this.target);
    this.programme.region.retarget(this.target);
    this.points++;
  }

  /** Scores an instance as it is, or with the numbers that make the policy repeat here what it did there. */
  private place(migrant: Migrant, isCarried: boolean): boolean {
    const { genome } = this;
    genome.load(migrant);
    this.scorer.suspect = genome;
    if (isCarried) return this.programme.carryOver(genome, migrant);
    genome.tidy();
    this.scorer.score(genome);
    return true;
  }
}
