// A won game as a case analysis. At each release time it lists the best positions that a policy can have reached.
import { isPast } from '../../core/deadline.js';
import { Exact } from '../../core/numbers/exact.js';
import type { Adversary, Move } from './adversary.js';
import { Checker, type Moment, Undecided } from './checker.js';
import { type CaseReason, reasonFor } from './reasons.js';
import { afterRelease, afterRunning, choices, isRunning, type Position, untilNextEvent } from './rules.js';

/** A stay of a job on some machine. */
export interface Stay {
  size: Exact;
  start: Exact;
  end: Exact;
  killed: boolean;
}

/** A moment, with one way in which a policy gets there. */
interface Course extends Moment {
  /** The stays that are over. */
  past: readonly Stay[];
  /** The case that it continues. */
  from?: Case;
}

/** The instance ends after `last`, and the policy cannot meet its deadline. */
export interface Ending {
  last: Move;
  position: Position;
  reason: CaseReason;
  /** The best that the policy can do, and its whole schedule then. */
  makespan: Exact;
  schedule: readonly Stay[];
}

export interface Case {
  /** Counted from 1 through the whole analysis. */
  number: number;
  from?: Case;
  position: Position;
  /** The sizes of the jobs that the policy killed as the stage began, and the jobs that it has started, in order. */
  killed: Exact[];
  started: Pick<Stay, 'size' | 'start'>[];
  /** Whether the adversary plays the move that is due. */
  plays: boolean;
  /** Absent if the game goes on. */
  ending?: Ending;
}

/** The moment at which `due` may be played. */
export interface Stage {
  due: Move;
  /** When the move before was due, and the positions that the policy may have had once that was played or passed. */
  since: Exact;
  origins: { from?: Case; position: Position }[];
  cases: Case[];
  /** The other positions that the policy can reach, each with a case that is no worse. */
  others: { position: Position; coveredBy: Case }[];
}

/** Each job of `a` has its own job in `b` that is no smaller and no nearer to completion. Largest first, greed is exact. */
function isNoWorse(a: Position, b: Position): boolean {
  const free = b.toSorted((x, y) => x.left.compare(y.left));
  return a.every(({ size, left }) => {
    const match = free.findIndex((other) => size.le(other.size) && left.le(other.left));
    return match >= 0 && free.splice(match, 1).length > 0;
  });
}

function keyOf(position: Position): string {
  return position.map(({ size, left }) => `${size}:${left}`).join();
}

function killsOf({ past }: Course): number {
  return past.filter(({ killed }) => killed).length;
}

function advanced(course: Course, chosen: readonly number[], until?: Exact): Course {
  const { now, position } = course;
  const time = untilNextEvent(position, chosen, until?.sub(now));
  const over = position.flatMap((job, place): Stay[] => {
    const killed = !chosen.includes(place);
    if (killed ? !isRunning(job) : !job.left.eq(time)) return [];
    return [{ size: job.size, start: now.add(job.left).sub(job.size), end: killed ? now : now.add(time), killed }];
  });
  return {
    ...course,
    now: now.add(time),
    position: afterRunning(position, chosen, time),
    past: [...course.past, ...over],
  };
}

export class Analysis {
  /** The first move. Of several, one that forces the ratio. */
  readonly opening: Move;
  readonly stages: Stage[] = [];
  /** Only where the opening forces the ratio by itself, which is then 1. */
  readonly outright?: Ending;
  private readonly checker: Checker;
  private count = 0;

  /** `ratio` must be what the adversary forces. It throws `Undecided` beyond `mostCases` or the deadline. */
  constructor(
    private readonly adversary: Adversary,
    private readonly ratio: Exact,
    private readonly mostCases: number,
    private readonly deadline: number,
  ) {
    this.checker = new Checker(adversary, deadline);
    const start = adversary.moves
      .map((last) => ({ last, passed: 0, now: last.release, position: afterRelease([], last.sizes), past: [] }))
      .find((course) => !this.checker.holdBelow(ratio, course));
    if (!start) throw new Undecided(`the adversary does not force ${ratio}`);
    this.opening = start.last;
    this.outright = this.endingOf(start);
    if (!this.outright) this.analyse([start]);
  }

  /** All the courses are lost, and are at the same point of the adversary's tree. */
  private analyse(courses: readonly Course[]): void {
    if (courses.length === 0) return;
    const { last, passed, now: before } = courses[0];
    const due = last.then[passed];
    const origins = courses.map(({ from, position }) => ({ from, position }));
    const stage: Stage = { due, since: before, origins, cases: [], others: [] };
    const { best, others } = this.bestCourses(courses, due.release);
    const [played, waited]: Course[][] = [[], []];
    this.stages.push(stage);
    for (const course of best) {
      if (++this.count > this.mostCases) throw new Undecided(`there are more than ${this.mostCases} cases`);
      const { from, position, now } = course;
      const ifPassed = { ...course, passed: passed + 1 };
      const ifPlayed = { ...course, last: due, passed: 0, position: afterRelease(position, due.sizes) };
      const stop = this.endingOf(ifPassed);
      const ending = stop ?? this.endingOf(ifPlayed);
      const plays = ending ? !stop : !this.checker.holdBelow(this.ratio, ifPlayed);
      const running = position.filter(isRunning).map(({ size, left }) => ({ size, start: now.add(left).sub(size) }));
      const started = [...course.past, ...running]
        .filter(({ start }) => before.le(start))
        .sort((a, b) => a.start.compare(b.start));
      const killed = course.past.filter((stay) => stay.killed && stay.end.eq(before)).map(({ size }) => size);
      const own = { number: this.count, from, position, killed, started, plays, ending };
      stage.cases.push(own);
      if (!ending) (plays ? played : waited).push({ ...(plays ? ifPlayed : ifPassed), from: own });
    }
    stage.others = others.map((position) => ({
      position,
      coveredBy: stage.cases.find((own) => isNoWorse(own.position, position)) as Case,
    }));
    this.analyse(played);
    this.analyse(waited);
  }

  /** Each of the `others` that can be reached by this time is no better than the position of one of the `best`. */
  private bestCourses(courses: readonly Course[], until: Exact): { best: Course[]; others: Position[] } {
    let best: Course[] = [];
    const reached = new Map<string, Position>();
    const seen = new Set<string>();
    const visit = (course: Course, mayKill: boolean): void => {
      const { now, position } = course;
      const key = `${now} ${mayKill} ${keyOf(position)}`;
      if (seen.has(key)) return;
      seen.add(key);
      if (isPast(this.deadline)) throw new Undecided('the cases were not found in time');
      if (now.lt(until) && position.length > 0) {
        for (const chosen of choices(position, this.adversary.machines, mayKill))
          visit(advanced(course, chosen, until), false);
        return;
      }
      reached.set(keyOf(position), position);
      if (!best.some((other) => isNoWorse(other.position, position)))
        best = [...best.filter((other) => !isNoWorse(position, other.position)), { ...course, now: until }];
    };
    for (const course of courses) visit(course, true);
    best.sort((a, b) => (a.from?.number ?? 0) - (b.from?.number ?? 0) || killsOf(a) - killsOf(b));
    for (const { position } of best) reached.delete(keyOf(position));
    return { best, others: [...reached.values()] };
  }

  /** Defined if the policy is late even when nothing more comes. */
  private endingOf(course: Course): Ending | undefined {
    const { checker, ratio } = this;
    const { last, now, position } = course;
    const final = { ...course, passed: last.then.length };
    if (checker.holdBelow(ratio, final)) return undefined;
    const { now: makespan, past: schedule } = this.finished(final, true);
    const reason = reasonFor(position, this.adversary.machines, ratio.mul(checker.optAfter(last)).sub(now));
    return { last, position, reason, makespan, schedule };
  }

  /** The course that ends first, and of those one with the fewest kills. */
  private finished(course: Course, mayKill: boolean): Course {
    if (course.position.length === 0) return course;
    const opt = this.checker.optAfter(course.last);
    let best: { after: Course; ratio: Exact } | undefined;
    const options = [...choices(course.position, this.adversary.machines, mayKill)].map((chosen) =>
      advanced(course, chosen),
    );
    for (const after of options.sort((a, b) => killsOf(a) - killsOf(b))) {
      if (after.position.length === 0) return after;
      const ceiling = (): Exact =>
        best?.ratio ??
        after.position
          .reduce((sum, { size }) => sum.add(size), after.now)
          .div(opt)
          .add(Exact.ONE);
      for (
        let held = this.checker.holdBelow(ceiling(), after, false);
        held;
        held = this.checker.holdBelow(held, after, false)
      )
        best = { after, ratio: held };
    }
    return this.finished(best?.after as Course, false);
  }
}
