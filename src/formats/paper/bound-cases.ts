import { RunError } from '../../core/errors.js';
import type { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import { solveOptimum } from '../../core/optimum/optimum.js';
import { type Adversary, jobsOf, type Move, parseAdversary, playsOf } from '../../engines/game-rules/adversary.js';
import type { Bound } from '../../engines/game-rules/bound.js';
import { Analysis, type Ending, type Stage, type Stay } from '../../engines/game-rules/cases.js';
import { Undecided } from '../../engines/game-rules/checker.js';

const MOST_CASES = 400;
const MOST_MS = 60_000;
/** Without those that stand for something else, or look like a digit. */
const LETTERS = 'abcdefghkpqsuvwxyz';

/** A bound's case analysis, with the names that the theorem and the figure share. */
export class BoundCases {
  readonly adversary: Adversary;
  readonly ratio: Exact;
  readonly opening: Move;
  readonly stages: readonly Stage[];
  readonly outright?: Ending;
  /** The plays that the analysis uses. Their last moves are numbered from 1 in this order. */
  readonly plays: Move[][];
  /** In order of first use. */
  readonly sizes: Exact[];

  constructor(bound: Bound, mostMs = MOST_MS) {
    this.adversary = parseAdversary(bound.adversary);
    this.ratio = readBack(bound.ratio.exact);
    try {
      const { opening, stages, outright } = new Analysis(this.adversary, this.ratio, MOST_CASES, Date.now() + mostMs);
      [this.opening, this.stages, this.outright] = [opening, stages, outright];
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      throw new RunError(`cannot write out the cases of bound ${bound.id}: ${error.message}; its JSON is its proof`);
    }
    const used = new Set([this.opening, ...this.stages.map(({ due }) => due)]);
    this.plays = playsOf(this.adversary.moves).filter((play) => used.has(play[play.length - 1]));
    const sizes = this.plays.flatMap((play) => play[play.length - 1].sizes);
    this.sizes = [...new Map(sizes.map((size) => [String(size), size])).values()];
  }

  numberOf(move: Move): number {
    return this.plays.findIndex((play) => play.at(-1) === move) + 1;
  }

  /** A letter, with primes once the letters run out. */
  nameOf(size: Exact): string {
    const place = this.sizes.findIndex((known) => known.eq(size));
    return LETTERS[place % LETTERS.length] + "'".repeat(Math.floor(place / LETTERS.length));
  }

  /** An offline schedule for the play that ends with this move, machine by machine. */
  offline(last: Move): { makespan: Exact; machines: Stay[][] } {
    const jobs = jobsOf(this.plays[this.numberOf(last) - 1]);
    const { makespan, schedule } = solveOptimum({ machines: this.adversary.machines, jobs }, {});
    const machines = [...new Set(schedule.map(({ machine }) => machine))].map((machine) =>
      schedule.filter((stint) => stint.machine === machine).map((stint) => ({ ...stint, size: jobs[stint.job].size })),
    );
    const keyOf = (stays: Stay[]): string => stays.map(({ size }) => this.nameOf(size)).join();
    return { makespan, machines: machines.sort((a, b) => keyOf(a).localeCompare(keyOf(b), 'en')) };
  }
}
