import { FloatTracer } from '../../core/linear/float-tracer.js';
import { assignedMakespan } from '../../core/linear/makespan.js';
import { FIXED, lowerBoundRow, type Rows, STRICT, WEAK } from '../../core/linear/rows.js';
import { Untraceable } from '../../core/linear/untraceable.js';
import type { Simulator } from '../../core/model/simulator.js';
import { offlineRow, releaseVariable, sizeVariable, variableCount } from '../../core/model/variables.js';
import { type Easing, floatArithmetic, NO_EASING } from '../../core/numbers/floats.js';
import type { HotCopy } from '../../core/policies/hot-copy.js';
import type { Target } from '../../core/policies/target.js';
import type { Genome, Migrant } from './genome.js';
import type { Scorer } from './scorer.js';

/** Where a run comes from, if not from the policy as it is: other parameters, or an eased constant. */
export interface Origin {
  params?: Migrant['params'];
  easing?: Easing;
  /**
   * Whether to leave out the order in which the running jobs are due. That makes the region far larger on many
   * machines, but a policy that looks at the order may then act otherwise within it.
   */
  isLoose?: boolean;
}

/**
 * The instances on which the policy does what it does on a given genome until its late job has started, and on which
 * that genome's offline schedule ends by time 1.
 */
export class TracedRegion {
  readonly rows: Rows;
  /** The end of the late job, as a linear function on the region. */
  readonly objective: Float64Array;
  /** False if the last run could not be traced, as when a policy multiplies two times. */
  isLinear = true;
  /** The rows from here on only say that no other machine is free before the late job's. */
  runRows = 0;
  private isLoose = false;
  private lastEvent = 0;
  /** For each job, the number of rows when it last started. Once all jobs are there, LPT's later rows cannot affect it. */
  private readonly rowsAtStart: Int32Array;
  private readonly isLpt: boolean;
  private readonly tracer: FloatTracer;
  private readonly simulator: Simulator<number>;
  private readonly names: string[];
  private readonly constants: number[];
  private readonly release: Int32Array;
  private readonly size: Int32Array;

  constructor(
    target: Target,
    private readonly scorer: Scorer,
    hot: HotCopy,
    capacity: number,
  ) {
    this.tracer = new FloatTracer();
    this.rowsAtStart = new Int32Array(capacity);
    this.isLpt = !target.policy.act;
    const names = Object.keys(target.params);
    this.names = names;
    this.constants = names.map((name) => target.params[name].toNumber());
    this.rows = this.tracer.rows;
    this.objective = new Float64Array(variableCount(capacity));
    this.release = new Int32Array(capacity);
    this.size = new Int32Array(capacity);
    this.simulator = this.simulatorFor(hot, capacity);
  }

  /** The target must be the same policy, with other parameters. */
  retarget({ params }: Target): void {
    for (const [index, name] of this.names.entries()) this.constants[index] = params[name].toNumber();
  }

  private simulatorFor({ Simulator, PolicyView, policy }: HotCopy, capacity: number): Simulator<number> {
    const { tracer } = this;
    const started = (job: number, time: number): void => {
      this.rowsAtStart[job] = this.rows.count;
      this.lastEvent = time;
    };
    const stopped = (job: number, time: number, isKilled: boolean): void => {
      if (this.isLoose) this.noteStop(job, time, isKilled);
    };
    const le = (a: number, b: number): boolean =>
      this.isLoose ? floatArithmetic.le(tracer.value(a), tracer.value(b)) : tracer.le(a, b);
    return new Simulator<number>(
      {
        sorting: { le },
        math: this.tracer,
        policy,
        params: Object.fromEntries(this.names.map((name, index) => [name, this.tracer.param(index)])),
        capacity,
        column: (length) => new Int32Array(length),
        optimum: (machines, count) => this.optimum(machines, count),
        observer: { started, stopped },
      },
      PolicyView,
    );
  }

  /** What the policy passes to `math.of` on this genome. */
  constantsIn(genome: Genome): number[] {
    const constants = new Set<number>();
    this.tracer.constants = constants;
    this.trace(genome);
    this.tracer.constants = undefined;
    return [...constants];
  }

  /** With an origin, it is the region that copies the run from there. Returns false if the run cannot be traced. */
  trace(genome: Genome, { params, easing = this.scorer.easing, isLoose = false }: Origin = {}): boolean {
    const { tracer, rows, release, size } = this;
    const { count, machineOf } = genome;
    const deciding = params ? this.names.map((name, index) => params[name] ?? this.constants[index]) : this.constants;
    this.isLoose = isLoose;
    this.isLinear = false;
    tracer.recorded = this.scorer.easing;
    tracer.deciding = easing;
    this.scorer.effort.isEased = tracer.deciding !== NO_EASING;
    tracer.reset(this.names, this.constants, deciding);
    this.lastEvent = tracer.zero;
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
    try {
      this.scorer.suspect = genome;
      this.simulator.run(genome.machines, count, release, size);
    } catch (error) {
      if (error instanceof Untraceable) return false;
      throw error;
    } finally {
      this.scorer.effort.noteTrace(tracer.operations / count);
      this.scorer.effort.work += 2 * tracer.work + 100 * count;
    }
    this.aimAtLateJob(count);
    this.isLinear = true;
    return true;
  }

  /** In place of the order: a job runs until it is killed, and completes after all that came before. */
  private noteStop(job: number, time: number, isKilled: boolean): void {
    const { tracer, release, size, simulator } = this;
    const arrival = release[simulator.released - 1];
    if (isKilled) tracer.record(tracer.add(simulator.start[job], size[job]), time, true);
    else tracer.record(time, arrival, true);
    if (!isKilled && this.lastEvent !== arrival) tracer.record(time, this.lastEvent, false);
    this.lastEvent = time;
  }

  private aimAtLateJob(count: number): void {
    const { tracer, rows, size, release } = this;
    const { start } = this.simulator;
    const endOf = (job: number): number => tracer.value(start[job]) + tracer.value(size[job]);
    let late = 0;
    for (let job = 1; job < count; job++) if (endOf(job) >= endOf(late)) late = job;
    const isAfterArrivals = tracer.value(start[late]) > tracer.value(release[count - 1]);
    if (isAfterArrivals && (this.isLpt || this.isLoose)) rows.truncate(this.rowsAtStart[late]);
    rows.dropRepeats(2 * variableCount(count));
    this.runRows = rows.count;
    const begins = tracer.value(start[late]);
    for (let job = 0; job < count && isAfterArrivals && this.isLoose; job++)
      if (job !== late && tracer.value(start[job]) <= begins && endOf(job) > begins)
        tracer.record(tracer.add(start[job], size[job]), start[late], false);
    this.objective.fill(0, 0, variableCount(count));
    tracer.addTo(this.objective, start[late]);
    tracer.addTo(this.objective, size[late]);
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
