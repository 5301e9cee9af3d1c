import type { Instance } from '../../core/model/instance.js';
import { exactOfTime, TICK } from '../../core/numbers/floats.js';

// V8 folds a module's own constants into hot code, but loads an imported one, boxed, at every use.
const LEAST_SIZE = TICK;
const GRID_SHIFT = 1.5 * 2 ** 52 * TICK;

/** The nearest whole tick. Adding the shift pushes all finer bits out of the double. */
const onGrid = (time: number): number => time + GRID_SHIFT - GRID_SHIFT;

/** A genome as plain data, for messages and checkpoints. */
export interface GenomeData {
  machines: number;
  release: number[];
  size: number[];
  /** The offline machine of each job. */
  machineOf: number[];
  ratio: number;
}

/** A genome from elsewhere, with the parameters for which it was found, if it was. */
export interface Migrant extends GenomeData {
  params?: Record<string, number>;
}

/**
 * A candidate instance, with jobs in order of arrival and times on the grid. Each job carries its machine in an
 * offline schedule, so that ALG over that schedule's makespan is a cheap and sound lower bound on the ratio.
 */
export class Genome {
  readonly release: Float64Array;
  readonly size: Float64Array;
  readonly machineOf: Int32Array;
  machines = 1;
  count = 0;
  restarts = 0;
  ratio = Number.NaN;
  /** ALG, and the makespan of the carried schedule. */
  online = Number.NaN;
  offline = Number.NaN;

  constructor(readonly capacity: number) {
    this.release = new Float64Array(capacity);
    this.size = new Float64Array(capacity);
    this.machineOf = new Int32Array(capacity);
  }

  copy(from: Genome): void {
    const { release, size, machineOf } = this;
    for (let job = 0; job < from.count; job++) {
      release[job] = from.release[job];
      size[job] = from.size[job];
      machineOf[job] = from.machineOf[job];
    }
    this.machines = from.machines;
    this.count = from.count;
    this.restarts = from.restarts;
    this.ratio = from.ratio;
    this.online = from.online;
    this.offline = from.offline;
  }

  load(data: GenomeData): void {
    this.release.set(data.release);
    this.size.set(data.size);
    this.machineOf.set(data.machineOf);
    this.machines = data.machines;
    this.count = data.size.length;
    this.ratio = data.ratio;
  }

  toData(): GenomeData {
    const { machines, count, ratio } = this;
    const list = (column: Float64Array | Int32Array): number[] => Array.from(column.subarray(0, count));
    return { machines, release: list(this.release), size: list(this.size), machineOf: list(this.machineOf), ratio };
  }

  /** Appends a job. Call `tidy` afterwards. */
  add(release: number, size: number, machineOf: number): void {
    this.release[this.count] = release;
    this.size[this.count] = size;
    this.machineOf[this.count++] = machineOf;
  }

  remove(job: number): void {
    const { release, size, machineOf } = this;
    this.count--;
    for (let place = job; place < this.count; place++) {
      release[place] = release[place + 1];
      size[place] = size[place + 1];
      machineOf[place] = machineOf[place + 1];
    }
  }

  swapMachines(job: number, other: number): void {
    const machine = this.machineOf[job];
    this.machineOf[job] = this.machineOf[other];
    this.machineOf[other] = machine;
  }

  clearMachine(machine: number): void {
    for (let job = this.count - 1; job >= 0; job--) if (this.machineOf[job] === machine) this.remove(job);
  }

  /** Takes an offline machine away, with its jobs. */
  dropMachine(machine: number): void {
    this.clearMachine(machine);
    this.machines--;
    for (let job = 0; job < this.count; job++) if (this.machineOf[job] === this.machines) this.machineOf[job] = machine;
  }

  /** No offline schedule ends before this. */
  lowerBound(): number {
    const { release, size, count, machines } = this;
    let bound = 0;
    for (let job = count - 1, work = 0; job >= 0; job--) {
      work += size[job];
      bound = Math.max(bound, release[job] + Math.max(size[job], work / machines));
    }
    return bound;
  }

  /** Restores the invariants: times on the grid, positive sizes, order of arrival. */
  tidy(): void {
    const { release, size, machineOf, count } = this;
    for (let job = 0; job < count; job++) {
      // biome-ignore-start lint/complexity/useMathMinMax: Math.max would let through a NaN from a failed programme
      const arrival = onGrid(release[job] > 0 ? release[job] : 0);
      const length = onGrid(size[job] > LEAST_SIZE ? size[job] : LEAST_SIZE);
      // biome-ignore-end lint/complexity/useMathMinMax: as above
      let place = job;
      if (job > 0 && release[job - 1] > arrival) {
        const machine = machineOf[job];
        for (; place > 0 && release[place - 1] > arrival; place--) {
          release[place] = release[place - 1];
          size[place] = size[place - 1];
          machineOf[place] = machineOf[place - 1];
        }
        machineOf[place] = machine;
      }
      release[place] = arrival;
      size[place] = length;
    }
  }
}

/**
 * Carries a case to more machines as `copies` copies of itself. Each machine left over gets one job that occupies it for
 * the whole of OPT, which leaves most policies to repeat their run on the others. Returns false if that has no room.
 */
export function lift(genome: Genome, from: GenomeData, machines: number, copies: number, maxJobs: number): boolean {
  const spare = machines - copies * from.machines;
  if (spare < 0 || spare + copies * from.size.length > maxJobs) return false;
  const free = new Array<number>(from.machines).fill(0);
  for (const [job, machine] of from.machineOf.entries())
    free[machine] = Math.max(free[machine], from.release[job]) + from.size[job];
  genome.machines = machines;
  genome.count = 0;
  for (let machine = machines - spare; machine < machines; machine++) genome.add(0, Math.max(...free), machine);
  for (const [job, machine] of from.machineOf.entries())
    for (let copy = 0; copy < copies; copy++)
      genome.add(from.release[job], from.size[job], machine + copy * from.machines);
  genome.tidy();
  return true;
}

export function instanceOf({ machines, release, size }: GenomeData): Instance {
  return {
    machines,
    jobs: size.map((length, job) => ({ release: exactOfTime(release[job]), size: exactOfTime(length) })),
  };
}

/** Times are divided by `unit`, and are not yet on the grid. The jobs must be in order of arrival. */
export function genomeOf({ machines, jobs }: Instance, machineOf: readonly number[], unit: number): GenomeData {
  const release = jobs.map((job) => job.release.toNumber() / unit);
  const size = jobs.map((job) => job.size.toNumber() / unit);
  return { machines, release, size, machineOf: [...machineOf], ratio: 0 };
}
