import { at, InputError } from '../errors.js';
import { LIMITS, wholeNumber } from '../limits.js';
import { Exact } from '../numbers/exact.js';
import { independentRoots, lcm } from '../numbers/integers.js';
import { parseExact, readBack } from '../numbers/parse.js';
import { numbersOf } from './variables.js';

export interface Job<N = Exact> {
  readonly release: N;
  readonly size: N;
}

export interface Instance<N = Exact> {
  readonly machines: number;
  readonly jobs: readonly Job<N>[];
}

/** An instance with its numbers as exact text. */
export interface InstanceJson {
  machines: number;
  jobs: { release: string; size: string }[];
}

/** An instance as a caller may give it. A number stands for the decimal that it prints as. */
export interface InstanceInput {
  machines: number;
  jobs: readonly { release: string | number; size: string | number }[];
}

/** The same with each job as a pair `[release, size]`. */
export interface InstanceOfPairs {
  machines: number;
  jobs: readonly (readonly (string | number)[])[];
}

/** One stay of a job on a machine. */
export interface Stint<N = Exact> {
  job: number;
  machine: number;
  start: N;
  end: N;
  killed: boolean;
}

const LARGEST = Exact.of(10n ** BigInt(LIMITS.magnitudeDigits));
const LARGEST_DENOMINATOR = 10n ** BigInt(LIMITS.denominatorDigits);
const LARGEST_COEFFICIENT = LARGEST_DENOMINATOR * LARGEST.numerator;

/** Reads a release, a size or a parameter. */
export function parseQuantity(text: string | number): Exact {
  const value = parseExact(text);
  if (LARGEST.lt(value) || value.lt(LARGEST.neg())) {
    throw new InputError(`the number is beyond the limit of 1e${LIMITS.magnitudeDigits}`);
  }
  const tooLong = value.surds.some(({ coefficient }) => coefficient ** 2n > LARGEST_COEFFICIENT ** 2n);
  if (tooLong || value.denominator > LARGEST_DENOMINATOR) {
    throw new InputError(`the number is finer than the limit of ${LIMITS.denominatorDigits} digits`);
  }
  return value;
}

export function parseJob(job: InstanceInput['jobs'][number], read: (text: string) => Exact = parseQuantity): Job {
  const release = at('release', () => read(String(job.release)));
  const size = at('size', () => read(String(job.size)));
  if (release.sign() < 0) throw new InputError(`the release must be 0 or more, not ${job.release}`);
  if (size.sign() <= 0) throw new InputError(`the size must be more than 0, not ${job.size}`);
  return { release, size };
}

export function checkRoots(numbers: readonly Exact[]): void {
  const radicands = numbers.flatMap((number) => number.surds.map((surd) => surd.radicand));
  if (independentRoots(radicands, LIMITS.independentRoots) > LIMITS.independentRoots) {
    throw new InputError(`the numbers have more than the limit of ${LIMITS.independentRoots} independent square roots`);
  }
}

/** Refuses numbers that are each fine, but whose sums would be too long to compute with. */
export function checkCombinable(numbers: readonly Exact[]): void {
  checkRoots(numbers);
  let denominator = 1n;
  for (const number of numbers) {
    denominator = lcm(denominator, number.denominator);
    if (denominator > LARGEST_DENOMINATOR) {
      throw new InputError(`the numbers' common denominator is beyond the limit of ${LIMITS.denominatorDigits} digits`);
    }
  }
}

export function checkJobCount(count: number): void {
  if (count === 0) throw new InputError('the instance has no jobs');
  if (count > LIMITS.jobs) throw new InputError(`the instance has more than the limit of ${LIMITS.jobs} jobs`);
}

export function parseInstance(input: InstanceInput): Instance {
  const machines = wholeNumber('machines', input.machines, 1, LIMITS.machines);
  checkJobCount(input.jobs.length);
  const jobs = input.jobs.map((job, index) => at(`jobs[${index}]`, () => parseJob(job)));
  checkCombinable(numbersOf(jobs));
  return { machines, jobs };
}

/** Reads back an instance that was written out. Its numbers may have grown beyond the limits on input. */
export function instanceFromJson({ machines, jobs }: InstanceJson): Instance {
  const parsed = jobs.map((job, index) => at(`jobs[${index}]`, () => parseJob(job, readBack)));
  checkRoots(numbersOf(parsed));
  return { machines, jobs: parsed };
}

export function instanceToJson({ machines, jobs }: Instance): InstanceJson {
  return { machines, jobs: mapJobs(jobs, String) };
}

export function mapJobs<A, B>(jobs: readonly Job<A>[], convert: (value: A) => B): Job<B>[] {
  return jobs.map((job) => ({ release: convert(job.release), size: convert(job.size) }));
}

/** Job indices by release time, and equal release times by their place in the list. */
export function arrivalOrder(jobs: readonly Job[]): number[] {
  return jobs.map((_, index) => index).sort((a, b) => jobs[a].release.compare(jobs[b].release));
}

export function inArrivalOrder({ machines, jobs }: Instance): Instance {
  return { machines, jobs: arrivalOrder(jobs).map((job) => jobs[job]) };
}
