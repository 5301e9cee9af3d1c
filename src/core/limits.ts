import { InputError } from './errors.js';

/** Bounds on input, each far above real use. docs/reference/instance-files.md lists them. */
export const LIMITS = {
  fileBytes: 64 * 2 ** 20,
  jobs: 100_000,
  /** Of an instance file, and the cells in one of them. It leaves room for rules and blank lines between the jobs. */
  lines: 500_000,
  machines: 10_000,
  searchJobs: 400,
  searchMachines: 128,
  proofJobs: 16,
  /** Of an adversary: its moves in all, and in one play. */
  gameMoves: 500,
  gameDepth: 12,
  tunedParams: 12,
  compared: 50,
  islands: 4096,
  workers: 1024,
  cells: 5000,
  digits: 10_000,
  exponent: 1000,
  nesting: 32,
  operators: 200,
  radicand: 10n ** 12n,
  independentRoots: 4,
  /** Of any release, size or parameter. */
  magnitudeDigits: 100,
  /** Of all the numbers of one instance together. */
  denominatorDigits: 400,
} as const;

export function wholeNumber(name: string, value: unknown, least: number, most: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(`${name} must be a whole number from ${least} to ${most}, not ${String(value)}`);
}

export function checkedSeconds(seconds: number | undefined): number | undefined {
  if (seconds === undefined || (Number.isFinite(seconds) && seconds > 0)) return seconds;
  throw new InputError(`the time must be more than 0 seconds, not ${seconds}`);
}

/** `doing` is such as "sharpening". */
export function checkSearchable(doing: string, { length }: readonly unknown[]): void {
  if (length > LIMITS.searchJobs)
    throw new InputError(`${doing} is limited to ${LIMITS.searchJobs} jobs, and this instance has ${length}`);
}
