import type { Easing } from '../../core/numbers/floats.js';
import type { SearchCopies } from '../../core/policies/hot-copy.js';
import type { Target } from '../../core/policies/target.js';
import { Random } from '../../core/random.js';
import { Genome } from './genome.js';
import { Optimiser } from './optimiser.js';
import { Programme } from './programme.js';
import { Scorer } from './scorer.js';
import { Timeline } from './timeline.js';

export type Scoring = 'screened' | 'exact';

/** The buffers and tools for working on one target. Nothing that outlives `random.reseed` affects a result. */
export class SearchTools {
  readonly random: Random;
  readonly scorer: Scorer;
  readonly programme: Programme;
  readonly timeline: Timeline;
  /** The tools that `easedBy` gave last. */
  eased: SearchTools | undefined;
  private madeOptimiser: Optimiser | undefined;

  constructor(
    readonly target: Target,
    private readonly copies: SearchCopies,
    private readonly machines: number,
    private readonly capacity: number,
    readonly scoring: Scoring = 'screened',
    /** For an eased policy. Its tools draw on the randomness and the budget of the real one's. */
    easedFrom?: { real: SearchTools; easing: Easing },
  ) {
    const { real, easing } = easedFrom ?? {};
    this.random = real?.random ?? new Random();
    this.scorer = new Scorer(target, copies.floats, machines, capacity, real?.scorer.effort, easing);
    this.programme = new Programme(target, this.scorer, this.random, copies.traced, capacity);
    this.programme.margin = real?.programme.margin ?? 1;
    this.timeline = new Timeline(this.scorer, capacity);
  }

  /** Made on demand, since its bases take room. */
  get optimiser(): Optimiser {
    this.madeOptimiser ??= new Optimiser(this, this.machines, this.capacity);
    return this.madeOptimiser;
  }

  easedBy(easing: Easing): SearchTools {
    const { target, copies, machines, capacity, scoring } = this;
    const last = this.eased?.scorer.easing;
    if (!this.eased || (last !== easing && JSON.stringify(last) !== JSON.stringify(easing)))
      this.eased = new SearchTools(target, copies, machines, capacity, scoring, { real: this, easing });
    return this.eased;
  }

  newGenome(capacity: number = this.capacity): Genome {
    return new Genome(capacity);
  }
}
