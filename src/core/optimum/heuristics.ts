import type { Problem } from './whole.js';

/** Good schedules without proof. A schedule is the machine of each job. */
export class Heuristics<N extends number | bigint> {
  private readonly load: { [index: number]: N };
  private readonly finish: { [index: number]: N };
  private readonly heap: Int32Array;
  private readonly pair: Int32Array;

  constructor(private readonly problem: Problem<N>) {
    this.load = problem.whole.column(problem.capacity);
    this.finish = problem.whole.column(problem.capacity);
    this.heap = new Int32Array(problem.capacity);
    this.pair = new Int32Array(problem.capacity);
  }

  makespan(machineOf: Int32Array): N {
    const { whole, release, size, count, machines } = this.problem;
    const { load, finish } = this;
    for (let machine = 0; machine < machines; machine++) load[machine] = finish[machine] = whole.zero;
    let makespan = whole.zero;
    for (let job = 0; job < count; job++) {
      const machine = machineOf[job];
      load[machine] = whole.add(load[machine], size[job]);
      const end = whole.add(load[machine], release[job]);
      if (end > finish[machine]) finish[machine] = end;
      if (end > makespan) makespan = end;
    }
    return makespan;
  }

  /** Gives each job in turn to the least loaded machine, latest release first or largest first. */
  listSchedule(machineOf: Int32Array, largestFirst: boolean): void {
    const { whole, size, bySize, count, machines } = this.problem;
    const { load, heap } = this;
    for (let machine = 0; machine < machines; machine++) {
      heap[machine] = machine;
      load[machine] = whole.zero;
    }
    for (let rank = 0; rank < count; rank++) {
      const job = largestFirst ? bySize[rank] : rank;
      const machine = heap[0];
      machineOf[job] = machine;
      load[machine] = whole.add(load[machine], size[job]);
      let place = 0;
      for (let child = 1; child < machines; child = 2 * place + 1) {
        if (child + 1 < machines && load[heap[child + 1]] < load[heap[child]]) child++;
        if (load[heap[child]] >= load[machine]) break;
        heap[place] = heap[child];
        place = child;
      }
      heap[place] = machine;
    }
  }

  /** Moves and swaps jobs off the last machine to finish, until none helps or the makespan is `goal`. */
  improve(machineOf: Int32Array, goal: N): N {
    const { machines } = this.problem;
    for (;;) {
      const makespan = this.makespan(machineOf);
      if (makespan <= goal) return makespan;
      let worst = 0;
      while (this.finish[worst] < makespan) worst++;
      let relieved = false;
      for (let other = 0; other < machines && !relieved; other++) {
        relieved = this.finish[other] < makespan && this.relieve(machineOf, worst, other);
      }
      if (!relieved) return makespan;
    }
  }

  private relieve(machineOf: Int32Array, worst: number, other: number): boolean {
    const { problem, pair } = this;
    let length = 0;
    if (!problem.spend(problem.count >> 2)) return false;
    for (let job = 0; job < problem.count; job++)
      if (machineOf[job] === worst || machineOf[job] === other) pair[length++] = job;
    for (let first = 0; first < length; first++) {
      const leaving = pair[first];
      if (machineOf[leaving] !== worst) continue;
      machineOf[leaving] = other;
      if (this.bothFinishBefore(machineOf, length, worst)) return true;
      for (let second = 0; second < length && problem.spend(1 + (length >> 1)); second++) {
        const coming = pair[second];
        if (coming === leaving || machineOf[coming] !== other) continue;
        machineOf[coming] = worst;
        if (this.bothFinishBefore(machineOf, length, worst)) return true;
        machineOf[coming] = other;
      }
      machineOf[leaving] = worst;
      if (problem.exhausted) break;
    }
    return false;
  }

  private bothFinishBefore(machineOf: Int32Array, length: number, worst: number): boolean {
    const { whole, release, size } = this.problem;
    const limit = this.finish[worst];
    let here = whole.zero;
    let there = whole.zero;
    for (let place = 0; place < length; place++) {
      const job = this.pair[place];
      if (machineOf[job] === worst) here = whole.add(here, size[job]);
      else there = whole.add(there, size[job]);
      if (whole.add(machineOf[job] === worst ? here : there, release[job]) >= limit) return false;
    }
    return true;
  }
}
