import type { Simulator } from '../../core/model/simulator.js';
import { Genome } from './genome.js';
import { OPTIONS } from './options.js';
import type { Scorer } from './scorer.js';

/** A job up to this share of OPT is there for its effect on the policy, and not for its work. */
export const TINY = 1e-5;

/** V8 would box a larger one. */
const SMALL_INTEGER = 0x3fffffff;

const mixed = (hash: number, value: number): number => (Math.imul(hash + 1, 0x01000193) ^ value) & SMALL_INTEGER;

/** What the policy did in the run that was last watched. */
export class Timeline {
  /** The restarts that lost work. One at a job's very start only changes the order, and any case can have some. */
  losses = 0;
  lostWork = 0.5;
  /** When each job last started. */
  readonly start: Float64Array;
  /** A hash of which jobs lost work at which arrivals. */
  private pattern = 0;
  private lastLoss = 0;
  private readonly simulator: Simulator<number>;
  private genome = new Genome(0);

  constructor(
    private readonly scorer: Scorer,
    capacity: number,
  ) {
    this.start = new Float64Array(capacity);
    this.simulator = scorer.newSimulator({
      started: (job, time) => {
        this.start[job] = time;
      },
      stopped: (job, time, isKilled) => {
        if (isKilled && time > this.start[job] + TINY) this.noteLoss(job, time - this.start[job]);
      },
    });
  }

  /**
   * Tells families apart in a way that lasts as they grow: by the work lost on the average machine, and how many jobs
   * they have beyond two for each machine. Easing looks for chains of restarts, so there their pattern counts too.
   */
  get cell(): number {
    const { machines } = this.genome;
    const extra = this.jobs - 2 * machines - 1;
    const crowding = Math.sign(extra) * Math.round(2 * Math.log2(1 + Math.abs(extra)));
    return mixed(
      mixed(OPTIONS.patterns && this.scorer.easing.length > 0 ? this.pattern : 0, crowding),
      Math.round(this.lostWork / machines / OPTIONS.lossStep),
    );
  }

  /** Without the tiny ones, or one case would fill a cell for each number of those. */
  get jobs(): number {
    return this.sizeableAmong(this.genome.count);
  }

  /** Also scores the genome. */
  watch(genome: Genome): this {
    this.genome = genome;
    this.losses = this.lostWork = this.pattern = this.lastLoss = 0;
    this.scorer.score(genome, this.simulator);
    return this;
  }

  /** On more machines, neighbouring jobs stand for each other. Else every variant would have a pattern of its own. */
  private noteLoss(job: number, lost: number): void {
    const grain = Math.ceil((this.genome.machines / 2) ** 2);
    const placeOf = (job: number): number => Math.floor(this.sizeableAmong(job) / grain);
    const loss = 1 + placeOf(this.simulator.released) + 512 * placeOf(job);
    if (loss !== this.lastLoss) this.pattern = mixed(this.pattern, loss);
    this.lastLoss = loss;
    this.losses++;
    this.lostWork += lost;
  }

  private sizeableAmong(jobs: number): number {
    let sizeable = 0;
    for (let job = 0; job < jobs; job++) if (this.genome.size[job] > TINY) sizeable++;
    return sizeable;
  }
}
