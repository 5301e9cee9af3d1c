import type { Exact } from '../numbers/exact.js';
import { parseExact } from '../numbers/parse.js';
import type { PolicyId } from './target.js';

export interface ProvenBound {
  ratio: Exact;
  source: string;
}

interface Theorem {
  policy: string;
  params: Record<string, string>;
  /** Absent where the theorem holds for any number of machines. */
  machines?: number;
  ratio: string;
  source: string;
}

const PAPER = 'Huang, Kang, Tang, Wu and Zhang 2018';

/** Holds for every fixed number of machines, but gives no number to compare with. */
export const DYNAMIC_LOCKING = '3/2 - 1/O(m^2), without restarts (Wang, Ying and Zhang 2023, arXiv:2311.11195)';

export const UPPER_BOUNDS: readonly Theorem[] = [
  { policy: 'lpt', params: {}, ratio: '3/2', source: 'Chen and Vestjens 1997' },
  {
    policy: 'sleepy',
    params: { alpha: '(3-sqrt(5))/2' },
    machines: 2,
    ratio: '(5-sqrt(5))/2',
    source: 'Noga and Seiden 2001',
  },
  {
    policy: 'sleepy',
    params: { alpha: '3533/50000' },
    machines: 3,
    ratio: '741/500',
    source: 'Wang, Ying and Zhang 2023, arXiv:2311.11195',
  },
  {
    policy: 'lpt-restart',
    params: { alpha: '1/5', beta: '1/5' },
    machines: 2,
    ratio: '69/50',
    source: `${PAPER}, Theorem 1.2`,
  },
  {
    policy: 'lpt-restart',
    params: { alpha: '1/200', beta: 'sqrt(2)-1' },
    ratio: '29999/20000',
    source: `${PAPER}, Theorem 1.1`,
  },
];

/** A user's policy has no theorem, even if it borrows a built-in name. */
export function provenUpperBound(policy: PolicyId, machines: number): ProvenBound | undefined {
  if (policy.hash) return undefined;
  const theorem = UPPER_BOUNDS.find(
    (known) =>
      known.policy === policy.name &&
      (known.machines ?? machines) === machines &&
      Object.entries(known.params).every(([name, value]) => policy.params[name] === value),
  );
  return theorem && { ratio: parseExact(theorem.ratio), source: theorem.source };
}

/** The highest ratio that this policy is known to suffer, whatever a search finds. */
export function provenLowerBound(policy: PolicyId, machines: number): ProvenBound | undefined {
  const builtIn = policy.hash ? undefined : policy.name;
  if (builtIn === 'lpt' && machines >= 2) return { ratio: parseExact('3/2'), source: 'Chen and Vestjens 1997' };
  if (machines !== 2) return undefined;
  if (builtIn === 'sleepy') return { ratio: parseExact('(5-sqrt(5))/2'), source: 'Noga and Seiden 2001' };
  return { ratio: parseExact('sqrt(6)/2'), source: `${PAPER}, Section 8` };
}
