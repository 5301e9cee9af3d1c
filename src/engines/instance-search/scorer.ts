import type { Observer, Simulator } from '../../core/model/simulator.js';
import { type Easing, eased, floatArithmetic, NO_EASING, VariadicFloats } from '../../core/numbers/floats.js';
import { TickSolver } from '../../core/optimum/ticks.js';
import type { HotCopy } from '../../core/policies/hot-copy.js';
import type { Target } from '../../core/policies/target.js';
import { Effort } from './effort.js';
import type { Genome } from './genome.js';

/** The solver's budget for one candidate. Where it runs out, the ratio is still a lower bound. */
const SOLVER_STEPS = 30_000;

/** Has no branch to mispredict, and on the grid it is exact. */
const larger = (a: number, b: number): number => (a + b + Math.abs(a - b)) * 0.5;

/** Scores genomes in floats. */
export class Scorer {
  readonly solver: TickSolver;
  /** The genome that the policy last saw, to blame if it fails. */
  suspect: Genome | undefined;
  private simulator: Simulator<number>;
  private readonly load: Float64Array;

  constructor(
    private target: Target,
    private readonly hot: HotCopy,
    machines: number,
    private readonly capacity: number,
    readonly effort: Effort = new Effort(),
    readonly easing: Easing = NO_EASING,
  ) {
    this.solver = new TickSolver(capacity);
    this.load = new Float64Array(machines);
    this.simulator = this.newSimulator();
  }

  /** The target must be the same policy, with other parameters. */
  retarget(target: Target): void {
    this.target = target;
    this.simulator = this.newSimulator();
  }

  newSimulator(observer?: Observer<number>): Simulator<number> {
    const { target, hot, capacity, easing } = this;
    return new hot.Simulator<number>(
      {
        observer,
        math: target.isUsers ? new VariadicFloats(easing) : floatArithmetic,
        policy: hot.policy,
        params: Object.fromEntries(
          Object.entries(target.params).map(([name, value]) => [name, eased(value.toNumber(), easing, name)]),
        ),
        capacity,
        column: (length) => new Float64Array(length),
        optimum: (machineCount, count, release, size) => this.optimum(machineCount, count, release, size),
      },
      hot.PolicyView,
    );
  }

  /** Sets the genome's ratio against the schedule that it carries. */
  score(genome: Genome, simulator: Simulator<number> = this.simulator): void {
    this.suspect = genome;
    this.effort.isEased = this.easing !== NO_EASING;
    simulator.run(genome.machines, genome.count, genome.release, genome.size);
    genome.online = simulator.clock[0];
    genome.restarts = simulator.restarts;
    this.effort.work += this.effort.workPerJob * genome.count;
    this.effort.candidates++;
    this.reschedule(genome);
  }

  /** Sets the ratio of a scored genome whose offline schedule alone has changed. */
  reschedule(genome: Genome): void {
    const { load } = this;
    const { machines, count, release, size, machineOf } = genome;
    for (let machine = 0; machine < machines; machine++) load[machine] = 0;
    let offline = 0;
    for (let job = count - 1; job >= 0; job--) {
      const machine = machineOf[job];
      const after = load[machine] + size[job];
      load[machine] = after;
      offline = larger(offline, after + release[job]);
    }
    genome.offline = offline;
    genome.ratio = genome.online / offline;
    this.effort.work += 100 + 20 * count;
  }

  /** Scales the genome so that its offline schedule ends at 1, and scores it. */
  normalise(genome: Genome): void {
    this.reschedule(genome);
    for (let job = 0; job < genome.count; job++) {
      genome.release[job] /= genome.offline;
      genome.size[job] /= genome.offline;
    }
    genome.tidy();
    this.score(genome);
  }

  /** Gives a scored genome the best offline schedule that so many steps find. */
  solve(genome: Genome, steps?: number): void {
    const { machines, count, release, size, machineOf } = genome;
    const optimum = this.optimum(machines, count, release, size, machineOf, steps);
    if (optimum >= genome.offline) return;
    for (let job = 0; job < count; job++) machineOf[job] = this.solver.machineOf[job];
    genome.ratio = genome.online / optimum;
    genome.offline = optimum;
  }

  optimum(
    machines: number,
    count: number,
    release: { [job: number]: number },
    size: { [job: number]: number },
    hint?: Int32Array,
    steps: number = SOLVER_STEPS,
  ): number {
    const optimum = this.solver.solve(machines, count, release, size, steps, hint);
    this.effort.work += 300 * count + 12 * this.solver.spent;
    return optimum;
  }
}
