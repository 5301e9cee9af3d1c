import { addChains, type Strategy } from './chains.js';
import { LostPositions } from './lost-positions.js';
import { MOST_BATCHES, MOST_JOBS, MOST_MACHINES, type Tree } from './tree.js';

const TIE = 1e-13;
/** A position that was lost this quickly costs more to look up than to lose again. */
const WORTH_REMEMBERING = 12;

/** Thrown when one question takes more work than it may. */
export const TOO_HARD = new Error('the game is too large for the search');

/**
 * Plays the policy's side in floats: a depth-first search for a strategy that meets a deadline in every play.
 * In the methods, `play` is the last batch released, `next` the one that the adversary may release next or -1, and
 * the time is the release of `now`. Every method leaves the machines as it found them.
 */
export class Defender {
  /** Steps so far, as a repeatable measure of time. */
  work = 0;
  private mostWork = 0;
  private machines = 0;
  private batches = 0;
  private readonly release = new Float64Array(MOST_BATCHES);
  private readonly size = new Float64Array(MOST_BATCHES);
  private readonly deadline = new Float64Array(MOST_BATCHES);
  private readonly count = new Int32Array(MOST_BATCHES);
  private readonly firstChild = new Int32Array(MOST_BATCHES);
  private readonly nextSibling = new Int32Array(MOST_BATCHES);
  /** The batches, largest first, and the place of each in that order. */
  private readonly bySize = new Int32Array(MOST_BATCHES);
  private readonly rank = new Int32Array(MOST_BATCHES);
  private readonly lost = Array.from({ length: MOST_BATCHES }, () => new LostPositions());
  private readonly pairs = Array.from({ length: MOST_BATCHES }, () => new Float64Array(2 * MOST_JOBS));

  private readonly waiting = new Int32Array(MOST_BATCHES);
  private waitingJobs = 0;
  /** Each machine has a stack of the jobs that it has not killed, with the `now` at which each was placed. */
  private readonly height = new Int32Array(MOST_MACHINES);
  private readonly job = new Int32Array(MOST_MACHINES * MOST_JOBS);
  private readonly since = new Int32Array(MOST_MACHINES * MOST_JOBS);
  private readonly end = new Float64Array(MOST_MACHINES);
  /** For each `now`, the batch that each machine was running then or -1, and when it would have ended. */
  private readonly wasRunning = new Int32Array(MOST_BATCHES * MOST_MACHINES);
  private readonly wasEnding = new Float64Array(MOST_BATCHES * MOST_MACHINES);
  /** The stacks at the end of each play that has been won so far. */
  private readonly record = new Int32Array(MOST_BATCHES * (1 + MOST_MACHINES + 2 * MOST_JOBS));
  private recorded = 0;

  /** Takes up a tree, and allows so many more steps for it. */
  load({ machines, batches }: Tree, steps: number): void {
    this.mostWork = this.work + steps;
    this.machines = machines;
    this.batches = batches.length;
    this.firstChild.fill(-1);
    for (let index = batches.length - 1; index >= 0; index--) {
      const { parent, release, size, count } = batches[index];
      this.release[index] = release;
      this.size[index] = size;
      this.count[index] = count;
      this.lost[index].clear();
      this.nextSibling[index] = parent < 0 ? -1 : this.firstChild[parent];
      if (parent >= 0) this.firstChild[parent] = index;
      let rank = 0;
      for (let other = 0; other < batches.length; other++)
        if (batches[other].size > size || (batches[other].size === size && other < index)) rank++;
      this.rank[index] = rank;
      this.bySize[rank] = index;
    }
  }

  /** A strategy whose ratio is below this in every play. Lost positions are kept, so the ratio may only fall. */
  holdBelow(ratio: number, opt: readonly number[]): Strategy | undefined {
    for (let play = 0; play < this.batches; play++) this.deadline[play] = ratio * opt[play];
    this.waiting.fill(0);
    this.height.fill(0);
    this.end.fill(0);
    this.waitingJobs = 0;
    this.recorded = 0;
    return this.arrive(0) ? this.strategy() : undefined;
  }

  private arrive(batch: number): boolean {
    this.addWaiting(batch, this.count[batch]);
    const holds = this.decide(batch, this.firstChild[batch], batch);
    this.addWaiting(batch, -this.count[batch]);
    return holds;
  }

  private addWaiting(batch: number, jobs: number): void {
    this.waiting[batch] += jobs;
    this.waitingJobs += jobs;
  }

  private decide(play: number, next: number, now: number): boolean {
    const time = this.release[now] + TIE;
    // No time passes before the next batch is due, so the policy loses nothing by deciding after it.
    if (next >= 0 && this.release[next] <= time) return this.offer(play, next);
    let free = 0;
    for (let machine = 0; machine < this.machines; machine++) {
      const isRunning = this.end[machine] > time;
      // The adversary may stop here, and a restart would only end later.
      if (isRunning && this.end[machine] >= this.deadline[play]) return false;
      this.wasRunning[now * MOST_MACHINES + machine] = isRunning ? this.job[this.top(machine)] : -1;
      this.wasEnding[now * MOST_MACHINES + machine] = this.end[machine];
      if (!isRunning) free++;
    }
    // A kill is of use only to make room for a job that no free machine takes.
    return this.kill(play, next, now, 0, this.waitingJobs - free, 0, 0);
  }

  private top(machine: number): number {
    return machine * MOST_JOBS + this.height[machine] - 1;
  }

  /** `kept` is a set of machines, and `killed` a set of batches. Of equal jobs, the least advanced are killed. */
  private kill(
    play: number,
    next: number,
    now: number,
    from: number,
    most: number,
    kept: number,
    killed: number,
  ): boolean {
    const { wasRunning, wasEnding, machines } = this;
    const row = now * MOST_MACHINES;
    let machine = from;
    while (machine < machines && wasRunning[row + machine] < 0) machine++;
    if (machine === machines)
      return next < 0 ? this.pack(play, now, kept, killed, 0, 0) : this.fill(play, next, now, kept, killed, -1, 0, 0);
    const batch = wasRunning[row + machine];
    const end = wasEnding[row + machine];
    let mayKeep = true;
    // A killed job starts afresh, now at the earliest, and must still meet the deadline.
    let mayKill = most > 0 && this.release[now] + this.size[batch] < this.deadline[play];
    for (let other = 0; other < machine; other++) {
      if (wasRunning[row + other] !== batch) continue;
      if (kept & (1 << other)) mayKill &&= wasEnding[row + other] <= end;
      else mayKeep &&= wasEnding[row + other] > end;
    }
    if (mayKeep && this.kill(play, next, now, machine + 1, most, kept | (1 << machine), killed)) return true;
    if (!mayKill) return false;
    const since = this.since[this.top(machine)];
    this.unplace(machine, batch, this.release[now]);
    const holds = this.kill(play, next, now, machine + 1, most - 1, kept, killed | (1 << batch));
    this.place(machine, batch, since, end);
    return holds;
  }

  private place(machine: number, batch: number, now: number, end: number): void {
    const top = machine * MOST_JOBS + this.height[machine]++;
    this.job[top] = batch;
    this.since[top] = now;
    this.end[machine] = end;
    this.addWaiting(batch, -1);
  }

  private unplace(machine: number, batch: number, end: number): void {
    this.height[machine]--;
    this.end[machine] = end;
    this.addWaiting(batch, 1);
  }

  /**
   * Gives the machine that is free first a job, until the next release. Jobs that complete on one machine go largest
   * first, and so do those of machines that are alike, as told by `lastKind` and `lastStart`.
   */
  private fill(
    play: number,
    next: number,
    now: number,
    kept: number,
    killed: number,
    lastKind: number,
    lastStart: number,
    lastRank: number,
  ): boolean {
    if (++this.work > this.mostWork) throw TOO_HARD;
    if (this.waitingJobs === 0) return this.offer(play, next);
    const { end, size, waiting, bySize } = this;
    const time = this.release[now];
    const until = this.release[next];
    let machine = 0;
    for (let other = 1; other < this.machines; other++) if (end[other] < end[machine]) machine = other;
    const before = end[machine];
    const start = Math.max(time, before);
    let rank = 0;
    while (waiting[bySize[rank]] === 0) rank++;
    // The largest waiting job starts no sooner than a machine is free, or a kill at the next release frees one.
    if (Math.min(start, until) + size[bySize[rank]] >= this.deadline[play]) return false;
    if (start >= until - TIE) return this.offer(play, next);
    const isKept = (kept >> machine) & 1;
    const top = this.top(machine);
    const previous = this.height[machine] > 0 && this.since[top] === now ? this.rank[this.job[top]] : -1;
    const kind = 2 * (previous + 1) + isKept;
    if (kind === lastKind && start === lastStart) rank = Math.max(rank, lastRank);
    for (; rank < this.batches; rank++) {
      const batch = bySize[rank];
      if (waiting[batch] === 0) continue;
      const completes = start + size[batch] <= until + TIE;
      if (completes && rank < previous) continue;
      // Keeping the killed job would have done better.
      if (killed & (1 << batch) && !isKept && (completes || previous < 0)) continue;
      this.place(machine, batch, now, start + size[batch]);
      const holds = this.fill(play, next, now, kept, killed, kind, start, rank);
      this.unplace(machine, batch, before);
      if (holds) return true;
    }
    return false;
  }

  /** Nothing more will come. Places the largest waiting job, on the machine that is free first before the others. */
  private pack(play: number, now: number, kept: number, killed: number, from: number, earliest: number): boolean {
    if (++this.work > this.mostWork) throw TOO_HARD;
    if (this.waitingJobs === 0) return this.recordPlay(play);
    const { end, size, waiting, bySize, machines } = this;
    const time = this.release[now];
    const deadline = this.deadline[play];
    let rank = from;
    while (waiting[bySize[rank]] === 0) rank++;
    if (!this.hasRoom(time, deadline, rank)) return false;
    const batch = bySize[rank];
    // On a machine that kept no job, a killed job could run first, and then keeping it would have done better.
    const allowed = killed & (1 << batch) ? kept : -1;
    // Machines that are free at one time are alike, so each time is tried once. Equal jobs go in order of start.
    for (let least = rank === from ? earliest : 0; ; ) {
      let machine = -1;
      let start = deadline - size[batch];
      for (let other = 0; other < machines; other++) {
        const free = Math.max(time, end[other]);
        if (free < start && free >= least && allowed & (1 << other)) {
          machine = other;
          start = free;
        }
      }
      if (machine < 0) return false;
      const before = end[machine];
      this.place(machine, batch, now, start + size[batch]);
      const holds = this.pack(play, now, kept, killed, rank, start - TIE);
      this.unplace(machine, batch, before);
      if (holds) return true;
      least = start + TIE;
    }
  }

  /** The waiting jobs down to each size must fit, by their number and by their work, where that size fits. */
  private hasRoom(time: number, deadline: number, from: number): boolean {
    const { end, size, waiting, bySize } = this;
    for (let rank = from, jobs = 0, work = 0; jobs < this.waitingJobs; rank++) {
      const batch = bySize[rank];
      if (waiting[batch] === 0) continue;
      jobs += waiting[batch];
      work += waiting[batch] * size[batch];
      let places = 0;
      let room = 0;
      for (let machine = 0; machine < this.machines; machine++) {
        const gap = deadline - Math.max(time, end[machine]);
        if (gap <= size[batch]) continue;
        places += Math.floor(gap / size[batch]);
        room += gap;
      }
      if (places < jobs || room <= work) return false;
    }
    return true;
  }

  /** The release of `next` has come, and the policy must hold whether it is played or not. */
  private offer(play: number, next: number): boolean {
    const { end, size, machines } = this;
    const time = this.release[next];
    const pairs = this.pairs[next];
    let jobs = 0;
    let work = 0;
    for (let rank = 0; rank < this.batches; rank++) {
      const batch = this.bySize[rank];
      if (batch >= next) continue;
      for (let machine = -this.waiting[batch]; machine < machines; machine++) {
        if (machine >= 0 && (end[machine] <= time + TIE || this.job[this.top(machine)] !== batch)) continue;
        const left = machine < 0 ? size[batch] : end[machine] - time;
        pairs[2 * jobs] = size[batch];
        pairs[2 * jobs++ + 1] = left;
        work += left;
      }
    }
    const lost = this.lost[next];
    this.work += 2 + (lost.count >> 2);
    // From a position that is no worse, the policy could imitate any win from this one. Deadlines only fall while
    // positions are kept, so what was lost stays lost.
    if (lost.covers(pairs, jobs, work)) return false;
    const { recorded, work: workBefore } = this;
    if (this.decide(play, this.nextSibling[next], next) && this.arrive(next)) return true;
    this.recorded = recorded;
    if (this.work - workBefore > WORTH_REMEMBERING + lost.count / 4) lost.add(pairs, jobs, work);
    return false;
  }

  private recordPlay(play: number): true {
    const { record } = this;
    record[this.recorded++] = play;
    for (let machine = 0; machine < this.machines; machine++) {
      record[this.recorded++] = this.height[machine];
      for (let place = machine * MOST_JOBS, top = this.top(machine); place <= top; place++) {
        record[this.recorded++] = this.job[place];
        record[this.recorded++] = this.since[place];
      }
    }
    return true;
  }

  private strategy(): Strategy {
    const { record } = this;
    const chains: Strategy = [];
    for (let read = 0; read < this.recorded; ) {
      const play = record[read++];
      for (let machine = 0; machine < this.machines; machine++) {
        const [jobs, since]: number[][] = [[], []];
        for (let left = record[read++]; left > 0; left--) {
          jobs.push(record[read++]);
          since.push(record[read++]);
        }
        addChains(chains, play, jobs, since);
      }
    }
    return chains;
  }
}
