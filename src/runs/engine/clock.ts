export const STOPPED = Symbol('stopped');

/** In seconds: how far each stage may run past the time budget, or past a signal. */
const GRACE = {
  step: 0.5,
  /** Without this result there is nothing to report. */
  needed: 10,
  /** The watchdog is about to name a policy that loops. It tries several times, for longer on a busy machine. */
  stuck: 120,
};
const FINISHING = { pastBudget: 1.1, pastSignal: 0.5 };
const WAITING_FOR_THE_FINISH = { pastBudget: 1.5, pastSignal: 0.8 };

/** A run's time across all its sittings. It cuts waits short at the end of the budget, or at a signal. */
export class Clock {
  private readonly opened = performance.now();
  private interruptedAt = Number.POSITIVE_INFINITY;

  constructor(
    readonly secondsBefore: number,
    readonly budget: number = Number.POSITIVE_INFINITY,
    private readonly signal?: AbortSignal,
  ) {}

  get seconds(): number {
    return this.secondsBefore + (performance.now() - this.opened) / 1000;
  }

  get isInterrupted(): boolean {
    if (this.signal?.aborted) this.interruptedAt = Math.min(this.interruptedAt, this.seconds);
    return this.signal?.aborted ?? false;
  }

  /** The run's time `seconds` as a deadline for a task. */
  deadlineAt(seconds: number): number | undefined {
    return Number.isFinite(seconds) ? Date.now() + 1000 * (seconds - this.seconds) : undefined;
  }

  get finishingDeadline(): number | undefined {
    return this.deadlineAt(this.endOf(FINISHING));
  }

  /** A clock with `seconds` more, counted from now if the budget has already run out. */
  extendedBy(seconds: number): Clock {
    const clock = new Clock(this.seconds, Math.max(this.budget, this.seconds) + seconds, this.signal);
    clock.interruptedAt = this.interruptedAt;
    return clock;
  }

  whileWorking<T>(work: Promise<T>, ifLate: keyof typeof GRACE = 'step'): Promise<T | typeof STOPPED> {
    return this.until(work, () => this.isInterrupted || this.seconds > this.budget + GRACE[ifLate]);
  }

  whileFinishing<T>(work: Promise<T>): Promise<T | typeof STOPPED> {
    return this.until(work, () => this.seconds > this.endOf(WAITING_FOR_THE_FINISH));
  }

  private endOf({ pastBudget, pastSignal }: typeof FINISHING): number {
    return this.isInterrupted ? this.interruptedAt + pastSignal : this.budget + pastBudget;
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
