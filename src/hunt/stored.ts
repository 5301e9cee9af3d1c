import { type Finding, strengthOf } from '../findings/finding.js';
import type { Database } from '../store/database.js';
import { listFindings } from '../store/findings.js';
import type { Plan } from './plan.js';

interface Place {
  params: Record<string, string>;
  machines: number;
}

/** The worst stored finding for exactly this policy and place, if it is worse than `rival`. */
export function worseStored(
  db: Database,
  { name, hash }: Plan['policy'],
  { params, machines }: Place,
  rival: Finding | undefined,
  maxJobs?: number,
): Finding | undefined {
  // A user's file is the same policy under any name.
  const policy = hash ? { hash } : { policy: name, hash: '' };
  // The order in the database is by rounded ratios, so the exact leader is among the first few.
  const [worst] = listFindings(db, { ...policy, params, machines, maxJobs, limit: 4 });
  return worst && (!rival || strengthOf(rival).lt(strengthOf(worst))) ? worst : undefined;
}
