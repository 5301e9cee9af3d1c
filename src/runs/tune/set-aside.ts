import { PolicyError } from '../../core/errors.js';
import type { InstanceJson } from '../../core/model/instance.js';
import { kindOfFailure } from '../../core/policies/small-trigger.js';
import { describeParams } from '../../core/policies/target.js';
import type { Run } from '../engine/work.js';
import { type Failure, failureAt, triggerOf } from './failure.js';
import type { Mishaps } from './guard.js';
import { paramsAt, type TunePlan, widestSpace } from './plan.js';
import { isSame, type Point } from './range.js';
import { writtenParams } from './result.js';
import type { Screening } from './screen.js';

const MOST_LOOPS_KEPT = 300;
/** After so many failures outside the screen, no new choice is hunted. */
const MOST_FAILURES = 100;

/** A run's account of the choices on which the policy fails. */
export class SetAside {
  constructor(
    private readonly run: Run<TunePlan>,
    private readonly mishaps: Mishaps,
  ) {}

  get hasAny(): boolean {
    return this.mishaps.failures.length > 0;
  }

  get isFull(): boolean {
    return this.mishaps.failures.length >= MOST_FAILURES;
  }

  /** The instances on which the policy has failed. */
  get triggers(): InstanceJson[] {
    return this.mishaps.failures.flatMap(({ instance }) => instance ?? []);
  }

  /** What keeps a screen from proposing a choice that fails in a known way. */
  get warnings(): Pick<Screening, 'triggers' | 'hazards'> {
    const { failures } = this.mishaps;
    const { maxJobs } = widestSpace(this.run.plan, []);
    const triggers = failures.flatMap(triggerOf).filter(({ size }) => size.length <= maxJobs);
    return { triggers, hazards: { failed: this.points, symptoms: failures.flatMap(({ symptom }) => symptom ?? []) } };
  }

  /** The first failure, for a run that is left with no choice. */
  get error(): PolicyError | undefined {
    const { plan } = this.run;
    const [first] = this.mishaps.failures;
    const policy = first && { ...plan.policy, params: paramsAt(plan, first.point) };
    return first && Object.assign(new PolicyError(first.message), { policy, instance: first.instance });
  }

  has(point: Point): boolean {
    return this.points.some((failed) => isSame(failed, point));
  }

  /** Throws again an error that is not the policy's fault. */
  addError(point: Point, error: unknown): void {
    const failure = failureAt(point, error);
    if (!this.has(point)) this.add({ failures: [failure], failed: 1, looped: [] });
  }

  add({ failures, failed, looped }: Mishaps): void {
    const { mishaps } = this;
    for (const failure of failures) this.report(failure);
    mishaps.failed += failed;
    mishaps.looped = [...mishaps.looped, ...looped].slice(-MOST_LOOPS_KEPT);
  }

  private get points(): Point[] {
    return [...this.mishaps.failures.map(({ point }) => point), ...this.mishaps.looped];
  }

  private report(failure: Failure): void {
    const { failures } = this.mishaps;
    const { point, message, symptom } = failure;
    if (failures.some((old) => isSame(old.point, point) || (symptom !== undefined && old.symptom === symptom))) return;
    if (failures.every((old) => kindOfFailure(old.message) !== kindOfFailure(message))) {
      const { plan } = this.run;
      this.run.notify(`${describeParams(writtenParams(plan, paramsAt(plan, point)))} is set aside: ${message}`);
    }
    failures.push(failure);
  }
}
