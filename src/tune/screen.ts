import type { Target } from '../policies/target.js';
import type { Space } from '../search/admission.js';
import { Climber } from '../search/climb.js';
import { Genome, type GenomeData, type Migrant } from '../search/genome.js';
import type { HotCopy } from '../search/hot-copy.js';
import { Random } from '../search/random.js';
import { Scorer } from '../search/scorer.js';
import { type Point, type Range, textsAt, valuesAt } from './range.js';

/** What the pool shows about a point. The true worst case there is no lower. */
export interface Screened {
  point: Point;
  ratio: number;
  /** The instance with that ratio, and the place in the pool of the one that it was carried from. */
  worst?: GenomeData;
  source?: number;
}

/** The ratio is infinite where the policy fails. */
export function works({ ratio }: Screened): boolean {
  return Number.isFinite(ratio);
}

/** Judges parameters without a hunt, by carrying a pool of bad instances over to them. */
export class Screen {
  readonly random = new Random();
  readonly scorer: Scorer;
  readonly climber: Climber;
  points = 0;
  private readonly genome: Genome;
  /** Places in the pool. An instance that rejects one point is likely to reject the next, so it moves to the front. */
  private readonly order: number[];

  constructor(
    public target: Target,
    hot: HotCopy,
    { machines, maxJobs }: Space,
    readonly ranges: readonly Range[],
    private readonly pool: readonly Migrant[],
  ) {
    this.scorer = new Scorer(target, hot, machines, maxJobs);
    this.climber = new Climber(target, this.scorer, this.random, maxJobs);
    this.genome = new Genome(maxJobs);
    this.order = [...pool.keys()];
  }

  /** Forgets all that could affect a result, since a watchdog may start the work again. */
  reset(seed: string, deadline: number): void {
    this.random.reseed(seed);
    this.scorer.effort.reset(Number.POSITIVE_INFINITY, deadline);
    this.order.sort((a, b) => a - b);
    this.points = 0;
  }

  /** Stops at the first instance above `ceiling`. */
  at(point: Point, ceiling = Number.POSITIVE_INFINITY): Screened {
    const { order, genome } = this;
    this.moveTo(point);
    let screened: Screened = { point, ratio: 1 };
    for (const source of order) {
      for (const isCarried of [false, true]) {
        if (this.place(this.pool[source], isCarried) && genome.ratio > screened.ratio)
          screened = { point, ratio: genome.ratio, worst: genome.toData(), source };
      }
      if (screened.ratio > ceiling) break;
    }
    if (screened.source !== undefined) order.unshift(...order.splice(order.indexOf(screened.source), 1));
    return screened;
  }

  private moveTo(point: Point): void {
    const { target, ranges } = this;
    this.target = {
      ...target,
      params: { ...target.params, ...valuesAt(ranges, point) },
      id: { ...target.id, params: { ...target.id.params, ...textsAt(ranges, point) } },
    };
    this.scorer.retarget(this.target);
    this.climber.region.retarget(this.target);
    this.points++;
  }

  /** Scores an instance as it is, or with the numbers that make the policy repeat here what it did there. */
  private place(migrant: Migrant, isCarried: boolean): boolean {
    const { genome } = this;
    genome.load(migrant);
    if (isCarried) return this.climber.carryOver(genome, migrant.params);
    genome.tidy();
    this.scorer.score(genome);
    return true;
  }
}
