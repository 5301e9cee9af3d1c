import type { EpochScheduler } from '../hunt/scheduler.js';
import type { Epoch } from '../search/epoch.js';
import type { RunWriter } from './run-writer.js';

export const STOPPED = Symbol('stopped');

/** In seconds: how far each stage may run past the time budget, or past a signal. */
const SEARCH_GRACE = 0.5;
const LONG_GRACE = 10;
const SHARPEN_GRACE = 1.1;
const FINISH_GRACE = 1.5;
const SHARPEN_AFTER_SIGNAL = 0.5;
const FINISH_AFTER_SIGNAL = 0.8;
const LONGEST_EPOCH_MS = 1000;

/** Splits a run's time between searching and finishing, and cuts waits short at a deadline or a signal. */
export class Clock {
  private readonly budget: number;
  private readonly began: number;
  private readonly candidatesBefore: number;
  private interruptedAt = Number.POSITIVE_INFINITY;

  constructor(
    private readonly scheduler: EpochScheduler,
    private readonly writer: RunWriter,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.budget = scheduler.plan.seconds ?? Number.POSITIVE_INFINITY;
    this.began = writer.seconds;
    this.candidatesBefore = scheduler.tally.candidates;
  }

  get isInterrupted(): boolean {
    if (this.signal?.aborted) this.interruptedAt = Math.min(this.interruptedAt, this.writer.seconds);
    return this.signal?.aborted ?? false;
  }

  /** Searching ends early enough for the last exchange between cells and for sharpening. */
  private get searchEnd(): number {
    const { cells } = this.scheduler;
    const needed = cells.reduce((sum, { maxJobs }) => sum + 4e-4 * maxJobs ** 2, 0);
    return this.budget - Math.min(0.25 * this.budget, cells.length === 1 ? Math.min(needed, 1) : needed);
  }

  get shareUsed(): number {
    return this.writer.seconds / this.searchEnd;
  }

  get secondsLeft(): number | undefined {
    const { plan, tally } = this.scheduler;
    const { seconds } = this.writer;
    const rate = (tally.candidates - this.candidatesBefore) / (seconds - this.began);
    const left = Math.min(
      this.budget - seconds,
      ((plan.candidates ?? Number.POSITIVE_INFINITY) - tally.candidates) / rate,
    );
    return Number.isFinite(left) ? Math.max(0, left) : undefined;
  }

  limitsFor({ candidates }: Epoch): Pick<Epoch, 'deadline' | 'milliseconds'> {
    const isRepeatable = this.scheduler.plan.candidates !== undefined;
    const end = candidates > 0 ? this.searchEnd : (this.searchEnd + this.budget) / 2;
    return { deadline: this.wallClock(end), milliseconds: isRepeatable ? undefined : LONGEST_EPOCH_MS };
  }

  get sharpeningDeadline(): number | undefined {
    const end = this.isInterrupted ? this.interruptedAt + SHARPEN_AFTER_SIGNAL : this.budget + SHARPEN_GRACE;
    return this.wallClock(end);
  }

  /** A cell with no result at all is waited for longer. So is work that `isStuckIfLate`, to learn why it is stuck. */
  whileSearching<T>(work: Promise<T>, isStuckIfLate = false): Promise<T | typeof STOPPED> {
    const grace = !isStuckIfLate && this.scheduler.cells.every((cell) => cell.record) ? SEARCH_GRACE : LONG_GRACE;
    return this.until(work, () => this.isInterrupted || this.writer.seconds > this.budget + grace);
  }

  whileFinishing<T>(work: Promise<T>): Promise<T | typeof STOPPED> {
    const end = (): number =>
      this.isInterrupted ? this.interruptedAt + FINISH_AFTER_SIGNAL : this.budget + FINISH_GRACE;
    return this.until(work, () => this.writer.seconds > end());
  }

  private wallClock(seconds: number): number | undefined {
    return Number.isFinite(seconds) ? Date.now() + 1000 * (seconds - this.writer.seconds) : undefined;
  }

  /** Polls rather than racing a long-lived promise, which would keep every result of the night in memory. */
  private until<T>(work: Promise<T>, isOver: () => boolean): Promise<T | typeof STOPPED> {
    let timer: NodeJS.Timeout;
    return new Promise<T | typeof STOPPED>((resolve, reject) => {
      work.then(resolve, reject);
      if (isOver()) resolve(STOPPED);
      timer = setInterval(() => isOver() && resolve(STOPPED), 25);
    }).finally(() => clearInterval(timer));
  }
}
