import type { Easing } from '../../core/numbers/floats.js';
import { TIMED_OUT, withinTime } from '../../core/policies/checks/watchdog.js';
import type { SearchCopies } from '../../core/policies/hot-copy.js';
import type { Target } from '../../core/policies/target.js';
import { Random } from '../../core/random.js';
import { Annealer } from './anneal.js';
import { Climber } from './climb.js';
import { Genome } from './genome.js';
import { Optimiser } from './optimiser.js';
import { Scorer } from './scorer.js';
import { Timeline } from './timeline.js';

export type Scoring = 'screened' | 'exact';

/** The buffers and tools for working on one target. Nothing that outlives `random.reseed` affects a result. */
export class SearchTools {
  readonly random: Random;
  readonly scorer: Scorer;
  readonly annealer: Annealer;
  readonly climber: Climber;
  readonly timeline: Timeline;
  /** False once the policy has been seen to loop with an eased constant. */
  mayEase = true;
  private large: Optimiser | undefined;
  private eased: SearchTools | undefined;

  constructor(
    readonly target: Target,
    private readonly copies: SearchCopies,
    private readonly machines: number,
    readonly capacity: number,
    private readonly scoring: Scoring = 'screened',
    /** For an eased policy. Its tools draw on the randomness and the budget of the real one's. */
    easedFrom?: { real: SearchTools; easing: Easing },
  ) {
    const { real, easing } = easedFrom ?? {};
    this.random = real?.random ?? new Random();
    this.scorer = new Scorer(target, copies.floats, machines, capacity, real?.scorer.effort, easing);
    this.annealer = new Annealer(this.scorer, this.random, capacity, scoring === 'exact');
    this.climber = new Climber(target, this.scorer, this.random, copies.traced, capacity);
    this.timeline = new Timeline(this.scorer, machines, capacity);
  }

  /** Made on demand, since its bases take room. */
  get optimiser(): Optimiser {
    this.large ??= new Optimiser(this, this.machines, this.capacity);
    return this.large;
  }

  easedBy(easing: Easing): SearchTools {
    const { target, copies, machines, capacity, scoring } = this;
    if (!this.eased || !isSameEasing(this.eased.scorer.easing, easing))
      this.eased = new SearchTools(target, copies, machines, capacity, scoring, { real: this, easing });
    return this.eased;
  }

  /** After the watchdog has struck. A policy need not end with values that it was never given. */
  stopEasingIfEndless(seconds: number): void {
    const scorer = this.eased?.scorer;
    const suspect = scorer?.effort.isEased && scorer.suspect;
    if (suspect && withinTime(seconds, () => scorer.score(suspect)) === TIMED_OUT) this.mayEase = false;
  }

  newGenome(): Genome {
    return new Genome(this.capacity);
  }
}

function isSameEasing(a: Easing, b: Easing): boolean {
  return (
    a.param === b.param &&
    a.from === b.from &&
    a.to === b.to &&
    a.also?.from === b.also?.from &&
    a.also?.to === b.also?.to
  );
}
