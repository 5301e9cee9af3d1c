import type { Target } from '../../core/policies/target.js';
import { Annealer } from './anneal.js';
import { BehaviourHasher } from './behaviour.js';
import { Climber } from './climb.js';
import { Genome } from './genome.js';
import type { HotCopy } from './hot-copy.js';
import { Random } from './random.js';
import { Scorer } from './scorer.js';

export type Scoring = 'screened' | 'exact';

/** The buffers and tools for working on one target. Nothing that outlives `random.reseed` affects a result. */
export class SearchTools {
  readonly random = new Random();
  readonly scorer: Scorer;
  readonly annealer: Annealer;
  readonly climber: Climber;
  readonly behaviour: BehaviourHasher;

  constructor(
    readonly target: Target,
    hot: HotCopy,
    machines: number,
    readonly capacity: number,
    scoring: Scoring = 'screened',
  ) {
    this.scorer = new Scorer(target, hot, machines, capacity);
    this.annealer = new Annealer(this.scorer, this.random, capacity, scoring === 'exact');
    this.climber = new Climber(target, this.scorer, this.random, capacity);
    this.behaviour = new BehaviourHasher(this.scorer);
  }

  newGenome(): Genome {
    return new Genome(this.capacity);
  }
}
