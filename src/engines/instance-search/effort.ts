import { isPast } from '../../core/deadline.js';

/** Counts what a piece of search has cost, and says when it must stop. */
export class Effort {
  candidates = 0;
  /** A repeatable stand-in for time, in roughly nanoseconds. */
  work = 0;
  private limit = Number.POSITIVE_INFINITY;
  private deadline = Number.POSITIVE_INFINITY;

  reset(limit: number, deadline: number): void {
    this.candidates = this.work = 0;
    this.limit = limit;
    this.deadline = deadline;
  }

  get candidatesLeft(): number {
    return this.limit - this.candidates;
  }

  /** This reads the clock, so a hot loop asks only now and then. */
  get spent(): boolean {
    return this.candidates >= this.limit || isPast(this.deadline);
  }
}
