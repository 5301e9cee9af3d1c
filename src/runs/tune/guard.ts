import { messageOf } from '../../core/errors.js';
import type { Instance } from '../../core/model/instance.js';
import { TIMED_OUT, withinTime } from '../../core/policies/checks/watchdog.js';
import { blame } from '../../core/policies/exact-run.js';
import { kindOfFailure } from '../../core/policies/small-trigger.js';
import { retrySuspect, type Watched } from '../../engines/instance-search/supervision.js';
import { type Failure, failureAt } from './failure.js';
import { isSame, type Point } from './range.js';

/** What earlier tasks have learnt about where the policy fails. */
export interface Hazards {
  /** The choices that are known to fail, and are costly to try again. */
  failed: Point[];
  symptoms: string[];
}

export interface Mishaps {
  /** The first choice that failed with each new symptom. */
  failures: Failure[];
  /** How many choices failed, and those on which the policy looped. */
  failed: number;
  looped: Point[];
}

const LOOP = 'loop';
const FIRST_PATIENCE_SECONDS = 0.1;
const MOST_SYMPTOMS = 20;
/** A loop costs time. So after a few, a task avoids the choices among the failed ones, and after many, all. */
const LOOPS = { few: 2, many: 60 };

/** Keeps a screening going when a user's policy throws, breaks a rule or loops on some of the choices. */
export class Guard {
  readonly mishaps: Mishaps = { failures: [], failed: 0, looped: [] };
  private readonly sound: Point[] = [];
  private readonly failed: Point[];
  private readonly symptoms: Set<string>;
  private patience = FIRST_PATIENCE_SECONDS;

  constructor(
    private readonly tools: Watched,
    hazards: Hazards = { failed: [], symptoms: [] },
  ) {
    this.failed = [...hazards.failed];
    this.symptoms = new Set(hazards.symptoms);
  }

  /** The result of repeatable work on a choice, or undefined if the policy fails there. */
  attempt<T>(point: Point, work: () => T): T | undefined {
    if (!this.tools.target.isUsers) return work();
    if (this.failed.some((failed) => isSame(failed, point))) return undefined;
    for (; ; this.patience *= 2) {
      try {
        const result = withinTime(this.patience, work);
        if (result !== TIMED_OUT) {
          this.sound.push(point);
          return result;
        }
        if (!this.isLoop(point)) continue;
        this.failed.push(point);
        this.mishaps.looped.push(point);
      } catch (error) {
        this.diagnose(point, kindOfFailure(messageOf(error)), (instance) => {
          throw instance ? blame(this.tools.target, instance, error) : error;
        });
      }
      this.mishaps.failed++;
      return undefined;
    }
  }

  /** Whether a new choice is too likely to loop: two that failed are nearer to it than any that worked. */
  avoids(point: Point): boolean {
    const loops = this.mishaps.looped.length;
    if (loops >= LOOPS.many) return true;
    if (loops < LOOPS.few || this.sound.length === 0) return false;
    const room = this.sound.reduce((least, other) => Math.min(least, distance(point, other)), Number.MAX_VALUE);
    return this.failed.filter((other) => distance(point, other) < room).length >= 2;
  }

  /** The work may merely have been slow. Only the first loop is given the full time to prove itself. */
  private isLoop(point: Point): boolean {
    const { scorer, programme } = this.tools;
    const { suspect } = scorer;
    const { work } = scorer.effort;
    const alone = (): void => {
      if (suspect) scorer.score(suspect);
      if (suspect) programme.region.trace(suspect);
    };
    const isStuck = withinTime(this.patience / 2, alone) === TIMED_OUT;
    scorer.effort.work = work;
    return isStuck && this.diagnose(point, LOOP);
  }

  /** Runs the last instance alone and exactly, for a new symptom. Returns false if nothing goes wrong then. */
  private diagnose(point: Point, symptom: string, otherwise?: (instance?: Instance) => never): boolean {
    if (this.symptoms.has(symptom) || this.symptoms.size >= MOST_SYMPTOMS) return true;
    try {
      const instance = retrySuspect(this.tools);
      otherwise?.(instance);
      return false;
    } catch (error) {
      this.mishaps.failures.push({ ...failureAt(point, error), symptom });
      this.symptoms.add(symptom);
      return true;
    }
  }
}

/** Counts orders of magnitude, since a range may span many. */
function distance(a: Point, b: Point): number {
  return a.reduce((sum, units, axis) => sum + Math.abs(Math.asinh(units) - Math.asinh(b[axis])), 0);
}
