import { type Finding, paramsKey, strengthOf } from '../../core/findings/finding.js';
import { flawInFinding } from '../../core/findings/verify.js';
import { readBack } from '../../core/numbers/parse.js';
import type { Database } from '../../store/database.js';
import { listFindings } from '../../store/findings.js';
import type { Run } from '../engine/work.js';
import type { Plan } from './plan.js';

const VERIFY_SECONDS = 10;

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

/**
 * A stored counterexample refutes a claim whatever its size, so a warm run counts those that the user has not
 * excluded. It is verified first, since a database can be edited.
 */
export function recalled(run: Run<Plan>, place: Place, rival: Finding | undefined, atLeast = '0'): Finding | undefined {
  const { cold, policy, maxJobs } = run.plan;
  const finding = cold ? undefined : worseStored(run.db, policy, place, rival, maxJobs);
  if (!finding || strengthOf(finding).lt(readBack(atLeast))) return undefined;
  const isHere =
    paramsKey(finding.policy.params) === paramsKey(place.params) && finding.instance.machines === place.machines;
  const flaw = isHere ? flawInFinding(finding, run.program(), VERIFY_SECONDS) : 'it is filed wrongly';
  if (flaw) run.notify(`the stored finding ${finding.id} does not verify, and was not counted: ${flaw}`);
  return flaw ? undefined : finding;
}
