import { FloatTracer } from '../../core/linear/float-tracer.js';
import { assignedMakespan } from '../../core/linear/makespan.js';
import { FIXED, lowerBoundRow, type Rows, STRICT, WEAK } from '../../core/linear/rows.js';
import { Untraceable } from '../../core/linear/untraceable.js';
import { Simulator } from '../../core/model/simulator.js';
import { offlineRow, releaseVariable, sizeVariable, variableCount } from '../../core/model/variables.js';
import type { Target } from '../../core/policies/target.js';
import type { Genome, Migrant } from './genome.js';
import type { Scorer } from './scorer.js';

/**
 * The instances on which the policy does what it does on a given genome, and on which that genome's offline
 * schedule ends by time 1.
 */
export class TracedRegion {
  readonly rows: Rows;
  /** ALG, as a linear function on the region. */
  readonly objective: Float64Array;
  private readonly tracer = new FloatTracer();
  private readonly simulator: Simulator<number>;
  private readonly names: string[];
  private readonly constants: number[];
  private readonly release: Int32Array;
  private readonly size: Int32Array;

  constructor(
    target: Target,
    private readonly scorer: Scorer,
    capacity: number,
  ) {
    const names = Object.keys(target.params);
    this.names = names;
    this.constants = names.map((name) => target.params[name].toNumber());
    this.rows = this.tracer.rows;
    this.objective = new Float64Array(variableCount(capacity));
    this.release = new Int32Array(capacity);
    this.size = new Int32Array(capacity);
    this.simulator = this.simulatorFor(target, capacity);
  }

  /** The target must be the same policy, with other parameters. */
  retarget({ params }: Target): void {
    for (const [index, name] of this.names.entries()) this.constants[index] = params[name].toNumber();
  }

  private simulatorFor({ policy }: Target, capacity: number): Simulator<number> {
    return new Simulator<number>({
      math: this.tracer,
      policy,
      params: Object.fromEntries(this.names.map((name, index) => [name, 2 + index])),
      capacity,
      column: (length) => new Array(length),
      optimum: (machines, count) => this.optimum(machines, count),
    });
  }

  /** With `params`, it is the region that copies the run at those parameters. Returns false if it cannot be traced. */
  trace(genome: Genome, params?: Migrant['params']): boolean {
    const { tracer, rows, release, size } = this;
    const { count, machineOf } = genome;
    const deciding = params ? this.names.map((name, index) => params[name] ?? this.constants[index]) : this.constants;
    tracer.reset(variableCount(count), this.constants, deciding);
    rows.resetToBox(variableCount(count), 0, 1);
    for (let job = 0; job < count; job++) {
      release[job] = tracer.variable(releaseVariable(job), genome.release[job]);
      size[job] = tracer.variable(sizeVariable(job), genome.size[job]);
      rows.kind[lowerBoundRow(sizeVariable(job))] = STRICT;
      for (const variable of offlineRow(machineOf, job, count)) rows.term(variable, -1);
      rows.close(1, FIXED);
      if (job === 0) continue;
      rows.term(releaseVariable(job), 1);
      rows.term(releaseVariable(job - 1), -1);
      rows.close(0, WEAK);
    }
    let makespan: number;
    try {
      this.scorer.suspect = genome;
      this.simulator.run(genome.machines, count, release, size);
      makespan = this.simulator.clock[0];
    } catch (error) {
      if (error instanceof Untraceable) return false;
      throw error;
    } finally {
      this.scorer.effort.work += 2 * tracer.work + 100 * count;
      tracer.work = 0;
    }
    for (let variable = 0; variable < variableCount(count); variable++)
      this.objective[variable] = tracer.coefficient(makespan, variable);
    return true;
  }

  /** Assumes that the optimal schedule stays optimal. That is enough for a proposal, which is simulated anyway. */
  private optimum(machines: number, count: number): number {
    const { release, size } = this;
    const values = (forms: Int32Array): number[] =>
      Array.from({ length: count }, (_, job) => this.tracer.value(forms[job]));
    this.scorer.optimum(machines, count, values(release), values(size));
    return assignedMakespan(this.tracer, count, release, size, this.scorer.solver.machineOf);
  }
}
