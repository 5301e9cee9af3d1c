import { PolicyError } from '../../core/errors.js';
import { arrivalOrder, type InstanceJson, instanceFromJson } from '../../core/model/instance.js';
import { TICK } from '../../core/numbers/floats.js';
import { type GenomeData, genomeOf } from '../../engines/instance-search/genome.js';
import type { Point } from './range.js';

/** A choice on which the policy failed. It is part of the checkpoint. */
export interface Failure {
  point: Point;
  message: string;
  /** The trigger, unless no one instance shows the fault. */
  instance?: InstanceJson;
  /** What the screen saw of it. Further choices that show the same are only counted. */
  symptom?: string;
}

/** Throws again an error that is not the policy's fault. */
export function failureAt(point: Point, error: unknown): Failure {
  if (!(error instanceof PolicyError)) throw error;
  return { point, message: error.message, instance: error.instance };
}

/** The trigger as the screen runs it. It has no good offline schedule, so its ratio means nothing. */
export function triggerOf({ instance }: Failure): GenomeData[] {
  if (!instance) return [];
  const { machines, jobs } = instanceFromJson(instance);
  const sorted = arrivalOrder(jobs).map((job) => jobs[job]);
  const end = Math.max(...jobs.map(({ release, size }) => release.add(size).toNumber()));
  // A power of two changes no digit, and so keeps every tie.
  const unit = 2 ** Math.max(0, Math.ceil(Math.log2(end)) - 8);
  const genome = genomeOf({ machines, jobs: sorted }, Array(jobs.length).fill(0), unit);
  return [{ ...genome, size: genome.size.map((size) => Math.max(size, TICK)) }];
}
