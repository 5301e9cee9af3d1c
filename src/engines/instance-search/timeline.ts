import type { Simulator } from '../../core/model/simulator.js';
import type { Genome } from './genome.js';
import type { Scorer } from './scorer.js';

const [STARTED_AT_ONCE, KILLED, STARTED_LATER] = [1, 2, 3];

/** Hashes the sequence of arrivals, starts and kills in a run. Instances with the same hash are variants of one idea. */
export class Timeline {
  private readonly simulator: Simulator<number>;
  private release: Float64Array = new Float64Array(0);
  private hash = 0;

  constructor(private readonly scorer: Scorer) {
    this.simulator = scorer.newSimulator({
      started: (job, time) => this.note(job, time > this.release[job] + 1e-10 ? STARTED_LATER : STARTED_AT_ONCE),
      stopped: (job, _, isKilled) => isKilled && this.note(job, KILLED),
    });
  }

  of(genome: Genome): number {
    this.scorer.suspect = genome;
    this.scorer.effort.work += this.scorer.effort.workPerJob * genome.count;
    this.release = genome.release;
    this.hash = genome.count;
    this.simulator.run(genome.machines, genome.count, genome.release, genome.size);
    return this.hash >>> 0;
  }

  private note(job: number, event: number): void {
    this.hash = Math.imul(this.hash, 0x01000193) ^ (4 * job + event + (this.simulator.released << 12));
  }
}
