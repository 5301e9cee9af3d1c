// Decides what an adversary forces, in exact arithmetic, by trying all that rules.ts lets a policy do.
import { isPast } from '../../core/deadline.js';
import { RunError } from '../../core/errors.js';
import { Exact } from '../../core/numbers/exact.js';
import { type Adversary, jobsOf, type Move, move, playsOf } from './adversary.js';
import { leastMakespan } from './offline.js';
import { afterRelease, afterRunning, choices, type Position, untilNextEvent } from './rules.js';

/** About a gigabyte. */
const MOST_POSITIONS = 3_000_000;

/** The game is too large for the time or the memory, so nothing is known of it. */
export class Undecided extends RunError {}

export interface Moment {
  /** The last move that the adversary played. */
  last: Move;
  /** How many of the moves after it the adversary has let pass. */
  passed: number;
  now: Exact;
  position: Position;
}

export class Checker {
  /** Before the first move. It releases nothing. */
  private readonly start: Move;
  private readonly plays = new Map<Move, { id: number; opt: Exact }>();
  /** The highest ratio below which the policy is known not to stay from a moment on. */
  private readonly lost = new Map<string, Exact>();
  private steps = 0;

  constructor(
    private readonly adversary: Adversary,
    private readonly deadline = Number.POSITIVE_INFINITY,
  ) {
    this.start = move(Exact.ZERO, [], adversary.moves);
    for (const [id, play] of playsOf(adversary.moves).entries()) {
      const opt = leastMakespan(jobsOf(play), adversary.machines, () => this.countStep());
      this.plays.set(play[play.length - 1], { id, opt });
    }
  }

  /** OPT if the instance ends after this move. */
  optAfter(last: Move): Exact {
    return this.plays.get(last)?.opt ?? Exact.ZERO;
  }

  /** The ratio that the adversary forces, or `ceiling` if that is lower. No policy that never idles reaches 3. */
  forcedRatio(ceiling = Exact.of(3)): Exact {
    const opening = { last: this.start, passed: 0, now: Exact.ZERO, position: [] };
    const held = this.holdBelow(ceiling, opening);
    // Some policy attains `held`, which is lower. There are finitely many, so this ends at the best of them.
    return held ? this.forcedRatio(held) : ceiling;
  }

  /** The worst ratio of some way to stay below `ratio` in every play from this moment on, if there is one. */
  holdBelow(ratio: Exact, moment: Moment, mayKill = true): Exact | undefined {
    const { last, passed, now, position } = moment;
    const jobs = position.map(({ size, left }) => `${size}:${left}`);
    const key = `${this.plays.get(last)?.id} ${passed} ${now} ${mayKill} ${jobs}`;
    // The key holds all that the future depends on, and a lower ratio is only harder to stay below.
    if (this.lost.get(key)?.lt(ratio) === false) return undefined;
    this.countStep();
    // The adversary may let every later move pass, so the deadline of the present instance always binds.
    if (position.length > 0 && this.isHopeless(ratio, moment)) return undefined;
    const next: Move | undefined = last.then[passed];
    const held = next?.release.eq(now) ? this.meet(ratio, moment, next) : this.run(ratio, moment, next, mayKill);
    if (!held) this.lost.set(key, ratio);
    return held;
  }

  /** Even if nothing more comes, one job or all the work together ends too late. */
  private isHopeless(ratio: Exact, { last, now, position }: Moment): boolean {
    const time = ratio.mul(this.optAfter(last)).sub(now);
    const work = position.reduce((sum, { left }) => sum.add(left), Exact.ZERO);
    return position.some(({ left }) => time.le(left)) || time.mul(Exact.of(this.adversary.machines)).le(work);
  }

  /** The adversary lets its next move pass, or plays it. Either way the policy may then kill. */
  private meet(ratio: Exact, moment: Moment, next: Move): Exact | undefined {
    // The choice is the adversary's, so the policy must hold in both cases, and gets the worse of the two ratios.
    const ifPassed = this.holdBelow(ratio, { ...moment, passed: moment.passed + 1 });
    if (!ifPassed) return undefined;
    const position = afterRelease(moment.position, next.sizes);
    return this.holdBelow(ratio, { last: next, passed: 0, now: moment.now, position })?.max(ifPassed);
  }

  /** The policy chooses jobs, and runs them until one completes or the next move is due. */
  private run(ratio: Exact, moment: Moment, next: Move | undefined, mayKill: boolean): Exact | undefined {
    const { last, position } = moment;
    if (position.length === 0) return next ? this.holdBelow(ratio, { ...moment, now: next.release }) : Exact.ZERO;
    for (const chosen of choices(position, this.adversary.machines, mayKill)) {
      const time = untilNextEvent(position, chosen, next?.release.sub(moment.now));
      const after = { ...moment, now: moment.now.add(time), position: afterRunning(position, chosen, time) };
      // Nothing new is learnt before the next move is due, so a kill until then could as well have been made now.
      const held = this.holdBelow(ratio, after, false);
      // With no job left, this is ALG if nothing more comes. It is below the deadline, or `isHopeless` had said so.
      if (held) return after.position.length > 0 ? held : held.max(after.now.div(this.optAfter(last)));
    }
    return undefined;
  }

  private countStep(): void {
    if (++this.steps > MOST_POSITIONS) throw new Undecided('the game has too many positions to decide; use fewer jobs');
    if (isPast(this.deadline)) throw new Undecided('the game was not decided in time; allow more with --time');
  }
}
