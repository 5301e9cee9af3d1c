import { TICK, TICKS } from '../numbers/floats.js';
import { Solver } from './solver.js';
import { doubles } from './whole.js';

/** The exact solver for times that are whole ticks held in doubles. */
export class TickSolver {
  private readonly solver: Solver<number>;
  private readonly release: Float64Array;
  private readonly size: Float64Array;

  constructor(capacity: number) {
    this.solver = new Solver(doubles, capacity);
    this.release = new Float64Array(capacity);
    this.size = new Float64Array(capacity);
  }

  /** The machine of each job in the last schedule found. */
  get machineOf(): Int32Array {
    return this.solver.machineOf;
  }

  get spent(): number {
    return this.solver.spent;
  }

  /** OPT, or the best makespan found within `steps`. */
  solve(
    machines: number,
    count: number,
    release: { [job: number]: number },
    size: { [job: number]: number },
    steps: number,
    hint?: Int32Array,
  ): number {
    for (let job = 0; job < count; job++) {
      this.release[job] = Math.round(release[job] * TICKS);
      this.size[job] = Math.round(size[job] * TICKS);
    }
    this.solver.solve(machines, count, this.release, this.size, { steps, hint });
    return this.solver.upper * TICK;
  }
}
