import type { Simulator } from '../../core/model/simulator.js';
import type { Genome } from './genome.js';
import type { Scorer } from './scorer.js';
import { countSizeable, TINY } from './stones.js';

const [STARTED_AT_ONCE, KILLED, STARTED_LATER] = [1, 2, 3];
/** V8 would box a larger one. */
const SMALL_INTEGER = 0x3fffffff;

/** What the policy did in the run that was last watched. */
export class Timeline {
  /** A hash of the sequence of arrivals, starts and kills. Instances with the same hash are variants of one idea. */
  behaviour = 0;
  /** The restarts that lost work. One at a job's very start only changes the order, and any case can have some. */
  losses = 0;
  lostWork = 0.5;
  /** The pattern up to each loss, and how many jobs had arrived by then. Entries past `losses` are left over. */
  readonly patterns: number[] = [];
  readonly arrivals: number[] = [];
  /** When and where each job last started. */
  readonly start: Float64Array;
  readonly machineOf: Int32Array;
  private readonly simulator: Simulator<number>;
  private readonly free: Int32Array;
  private freeCount = 0;
  private release: Float64Array = new Float64Array(0);
  private size: Float64Array = new Float64Array(0);

  constructor(
    private readonly scorer: Scorer,
    machines: number,
    capacity: number,
  ) {
    this.start = new Float64Array(capacity);
    this.machineOf = new Int32Array(capacity);
    this.free = new Int32Array(machines);
    this.simulator = scorer.newSimulator({
      started: (job, time) => {
        this.start[job] = time;
        this.machineOf[job] = this.free[--this.freeCount];
        this.note(job, time > this.release[job] + 1e-10 ? STARTED_LATER : STARTED_AT_ONCE);
      },
      stopped: (job, time, isKilled) => {
        this.free[this.freeCount++] = this.machineOf[job];
        if (!isKilled) return;
        this.note(job, KILLED);
        this.lostWork += time - this.start[job];
        if (time > this.start[job] + TINY) this.noteLoss(job);
      },
    });
  }

  /** A hash of which job lost work at which arrival. Tiny jobs are not counted, so they leave it alone. */
  get pattern(): number {
    return this.losses === 0 ? 0 : this.patterns[this.losses - 1];
  }

  /** Also scores the genome. */
  watch(genome: Genome): this {
    this.release = genome.release;
    this.size = genome.size;
    this.behaviour = genome.count;
    this.losses = this.lostWork = 0;
    for (this.freeCount = 0; this.freeCount < genome.machines; this.freeCount++)
      this.free[this.freeCount] = this.freeCount;
    this.scorer.score(genome, this.simulator);
    return this;
  }

  private noteLoss(job: number): void {
    const { released } = this.simulator;
    const loss = countSizeable(this.size, released) + 64 * countSizeable(this.size, job);
    this.patterns[this.losses] = (Math.imul(this.pattern + 1, 0x01000193) ^ loss) & SMALL_INTEGER;
    this.arrivals[this.losses++] = released;
  }

  private note(job: number, event: number): void {
    this.behaviour = Math.imul(this.behaviour, 0x01000193) ^ (4 * job + event + (this.simulator.released << 12));
  }
}
