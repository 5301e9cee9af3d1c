import type { Instance } from '../model/instance.js';
import { blame, guarded, runExactly } from '../policies/exact-run.js';
import type { Target } from '../policies/target.js';
import { TIMED_OUT, withinTime } from '../policies/watchdog.js';
import { Annealer } from './anneal.js';
import { Climber } from './climb.js';
import { Genome, instanceOf } from './genome.js';
import type { HotCopy } from './hot-copy.js';
import { Random } from './random.js';
import { Scorer } from './scorer.js';

export type Scoring = 'screened' | 'exact';

const FIRST_PATIENCE_SECONDS = 2;
const patience = new WeakMap<HotCopy, number>();

/** The buffers and tools for working on one target. Nothing that outlives `random.reseed` affects a result. */
export class SearchTools {
  readonly random = new Random();
  readonly scorer: Scorer;
  readonly annealer: Annealer;
  readonly climber: Climber;

  constructor(
    readonly target: Target,
    private readonly hot: HotCopy,
    machines: number,
    readonly capacity: number,
    scoring: Scoring = 'screened',
  ) {
    this.scorer = new Scorer(target, hot, machines, capacity);
    this.annealer = new Annealer(this.scorer, this.random, capacity, scoring === 'exact');
    this.climber = new Climber(target, this.scorer, this.random, capacity);
  }

  newGenome(): Genome {
    return new Genome(this.capacity);
  }

  /**
   * Runs repeatable work under a watchdog. When it fails or overruns, the instance that the policy last saw is tried
   * alone: if that goes well, the work was merely slow and starts again with more time.
   */
  supervise<T>(work: () => T): T {
    if (!this.target.program.hash) return work();
    for (;;) {
      const seconds = patience.get(this.hot) ?? FIRST_PATIENCE_SECONDS;
      try {
        const result = withinTime(seconds, work);
        if (result !== TIMED_OUT) return result;
      } catch (error) {
        const instance = this.retrySuspect();
        throw instance ? blame(this.target, instance, error) : error;
      }
      this.retrySuspect();
      patience.set(this.hot, 2 * seconds);
    }
  }

  private retrySuspect(): Instance | undefined {
    const { suspect } = this.scorer;
    if (!suspect) return undefined;
    const instance = instanceOf(suspect.toData());
    runExactly(this.target, instance);
    guarded(this.target, instance, () => {
      this.scorer.score(suspect);
      this.climber.region.trace(suspect);
    });
    return instance;
  }
}
