import type { Job } from '../../core/model/instance.js';
import { Exact } from '../../core/numbers/exact.js';
import { parseExact } from '../../core/numbers/parse.js';
import { ramp } from './ramp.js';

export interface Dimensions {
  m: number;
  /** The number of jobs, where the construction leaves it open. */
  n: number;
  xi: Exact;
  /** The parameters of the policy that it was made for. */
  params: Readonly<Record<string, Exact>>;
}

/** A counterexample from the paper, as corrected in docs/reference/catalog.md, or one of our own. */
export interface Construction {
  name: string;
  summary: string;
  policy: string;
  params: Record<string, string>;
  defaultMachines: number;
  /** The machine counts for which it can be built, in words and as a test. */
  machineRange: string;
  fits(dimensions: Dimensions): boolean;
  /** The parameters against which it reaches its ratio, in words and as a test. */
  paramRange?: string;
  bites?(params: Dimensions['params']): boolean;
  takesJobCount?: boolean;
  /** A job names its offline machine where the solver would not find a good schedule. */
  jobs(dimensions: Dimensions): (Job & { machine?: number })[];
}

const whole = (value: number | bigint): Exact => Exact.of(value);
const HALF = Exact.of(1, 2);
const { ZERO, ONE } = Exact;

function series(count: number, job: (index: number) => [Exact, Exact]): Job[] {
  return Array.from({ length: count }, (_, index) => job(index)).map(([release, size]) => ({ release, size }));
}

function copies(count: number, release: Exact, size: Exact): Job[] {
  return series(count, () => [release, size]);
}

/** K = ⌈1/rho⌉ */
function chainLength(rho: Exact): number {
  const nearest = Math.round(1 / rho.toNumber());
  return Number.isFinite(nearest) && whole(nearest).mul(rho).lt(ONE) ? nearest + 1 : nearest;
}

export const CONSTRUCTIONS: readonly Construction[] = [
  {
    name: 'lpt-tight',
    summary: 'A long job arrives just after LPT has filled every machine.',
    policy: 'lpt',
    params: {},
    defaultMachines: 2,
    machineRange: 'm >= 2',
    fits: ({ m }) => m >= 2,
    jobs: ({ m, xi }) => [...copies(m, ZERO, HALF), ...copies(1, xi, ONE)],
  },
  {
    name: 'leftover-tight',
    summary: 'The same with m/2 long jobs, so that OPT has almost no idle time.',
    policy: 'lpt',
    params: {},
    defaultMachines: 2,
    machineRange: 'even m',
    fits: ({ m }) => m % 2 === 0,
    jobs: ({ m, xi }) => [...copies(m, ZERO, HALF), ...copies(m / 2, xi, ONE.sub(xi))],
  },
  {
    name: 'candidate-1',
    summary: 'A chain of barely larger jobs wastes one machine until time 1.',
    policy: 'candidate-1',
    params: { rho: '1/2' },
    defaultMachines: 4,
    machineRange: 'm > ceil(1/rho)',
    fits: ({ m, params }) => m > chainLength(params.rho),
    jobs: ({ m, xi, params }) => {
      const length = chainLength(params.rho);
      const chain = series(length, (i) => [Exact.of(i + 1, length).mul(ONE.sub(xi)), ONE.add(whole(i + 1).mul(xi))]);
      return [...copies(m, ZERO, ONE), ...chain, ...copies(m - length, ONE, ONE)];
    },
  },
  {
    name: 'candidate-2',
    summary: 'One replacement throws away half of the largest running job.',
    policy: 'candidate-2',
    params: { rho: '1/2', mu: '3/2' },
    defaultMachines: 4,
    machineRange: 'm >= 2',
    fits: ({ m }) => m >= 2,
    paramRange: 'rho = 1/2 and mu = 3/2',
    bites: ({ rho, mu }) => rho.eq(HALF) && mu.eq(parseExact('3/2')),
    jobs: ({ m, xi }) => [
      ...series(m, (i) => [ZERO, whole(m + i + 1)]),
      ...copies(1, whole(m), whole(3 * m).add(xi)),
      ...series(m - 1, (i) => [whole(m), whole(2 * m + i + 1)]),
    ],
  },
  {
    name: 'candidate-3',
    summary: 'All looks well until the last job arrives, too late for a replacement to help.',
    policy: 'candidate-3',
    params: { gamma: '2/5' },
    defaultMachines: 4,
    machineRange: 'm >= 3',
    fits: ({ m }) => m >= 3,
    paramRange: 'gamma >= 1/4',
    bites: ({ gamma }) => Exact.of(1, 4).le(gamma),
    jobs: ({ m }) => [...series(2 * m, (i) => [ZERO, whole(2 * m + i)]), ...copies(1, whole(3 * m - 1), whole(3 * m))],
  },
  {
    name: 'candidate-4',
    summary: 'With a large beta, no job is ever large enough to replace another.',
    policy: 'lpt-restart',
    params: { beta: '1/2' },
    defaultMachines: 4,
    machineRange: 'm >= 4',
    fits: ({ m }) => m >= 4,
    paramRange: 'beta >= 1/2',
    bites: ({ beta }) => HALF.le(beta),
    jobs: ({ m }) => [...copies(m, ZERO, ONE), ...copies(m, ZERO, Exact.of(3, 2)), ...copies(1, ONE, whole(2))],
  },
  {
    name: 'candidate-5',
    summary: 'With a large alpha, each job kills the last one just before it completes.',
    policy: 'lpt-restart',
    params: { alpha: '1/2' },
    defaultMachines: 1,
    machineRange: 'm = 1',
    fits: ({ m }) => m === 1,
    paramRange: 'alpha >= 1/2 and beta < 1',
    bites: ({ alpha, beta }) => HALF.le(alpha) && beta.lt(ONE),
    takesJobCount: true,
    jobs: ({ n, xi }) => series(n, (i) => [whole(2n ** BigInt(i) - 1n).sub(whole(i).mul(xi)), whole(2n ** BigInt(i))]),
  },
  {
    name: 'ramp',
    summary: 'Every machine loses a small job to a large one, and one more small job is left over.',
    policy: 'lpt-restart',
    params: { alpha: '2/5', beta: '1/4' },
    defaultMachines: 16,
    machineRange: 'm >= 3',
    fits: ({ m }) => m >= 3,
    paramRange: 'alpha >= 1/100 and beta <= 1',
    bites: ({ alpha, beta }) => Exact.of(1, 100).le(alpha) && beta.le(ONE),
    jobs: ({ m, params }) =>
      ramp(m, Math.max(1 / 100, params.alpha.toNumber()), Math.min(1, params.beta.toNumber())).map(
        ({ release, size, machine }) => ({ release: whole(release), size: whole(size), machine }),
      ),
  },
];
