import { isPast } from '../../core/deadline.js';

const LEAST_WORK_PER_JOB = 50;
const WORK_PER_OPERATION = 9;

/** Counts what a piece of search has cost, and says when it must stop. */
export class Effort {
  /** The instances on which the policy has run in floats. */
  candidates = 0;
  /** A repeatable stand-in for time, in roughly nanoseconds. */
  work = 0;
  /** What a run in floats costs. A policy that computes much is dearer, and each trace shows by how much. */
  workPerJob = LEAST_WORK_PER_JOB;
  /** Whether it was an eased policy that ran last. */
  isEased = false;
  private limit = Number.POSITIVE_INFINITY;
  private deadline = Number.POSITIVE_INFINITY;

  reset(limit: number, deadline: number): void {
    this.candidates = this.work = 0;
    this.workPerJob = LEAST_WORK_PER_JOB;
    this.limit = limit;
    this.deadline = deadline;
  }

  noteTrace(operationsPerJob: number): void {
    const work = (7 * this.workPerJob + WORK_PER_OPERATION * operationsPerJob) >> 3;
    this.workPerJob = Math.max(LEAST_WORK_PER_JOB, work);
  }

  /** This reads the clock, so a hot loop asks only now and then. */
  get spent(): boolean {
    return this.candidates >= this.limit || isPast(this.deadline);
  }
}
