import { type Finding, paramsKey, strengthOf, worstFirst } from '../../core/findings/finding.js';
import { flawInFinding } from '../../core/findings/verify.js';
import { readBack } from '../../core/numbers/parse.js';
import type { Database } from '../../store/database.js';
import { findingsAt, listFindings, storedNamesOf } from '../../store/findings.js';
import type { Run } from '../engine/work.js';
import type { Plan } from './plan.js';

const VERIFY_SECONDS = 10;

interface Place {
  params: Record<string, string>;
  machines: number;
}

/** The worst stored finding for exactly this policy and a place, if it is worse than `rival`. */
type WorseStored = (place: Place, rival: Finding | undefined) => Finding | undefined;

export function worseStoredIn(db: Database, { policy, anyMachines }: Plan, maxJobs?: number): WorseStored {
  const names = storedNamesOf(db, policy);
  return ({ params, machines }, rival) => {
    // The order in the database is by rounded ratios, so the exact leader is among the first few.
    const [worst] = names
      .flatMap((name) =>
        anyMachines
          ? listFindings(db, { policy: name, hash: policy.hash ?? '', params, maxJobs, limit: 4 })
          : findingsAt(db, { ...policy, name, params }, { machines, maxJobs }, 4),
      )
      .sort(worstFirst);
    return worst && (!rival || strengthOf(rival).lt(strengthOf(worst))) ? worst : undefined;
  };
}

/**
 * A stored counterexample refutes a claim whatever its size, so a warm run counts those that the user has not
 * excluded. It is verified first, since a database can be edited.
 */
export function recallFor(run: Run<Plan>, atLeast = '0'): WorseStored {
  const { cold, anyMachines, maxJobs } = run.plan;
  const worseStored = worseStoredIn(run.db, run.plan, maxJobs);
  return (place, rival) => {
    const finding = cold ? undefined : worseStored(place, rival);
    if (!finding || strengthOf(finding).lt(readBack(atLeast))) return undefined;
    const isHere =
      paramsKey(finding.policy.params) === paramsKey(place.params) &&
      (anyMachines || finding.instance.machines === place.machines);
    const flaw = isHere ? flawInFinding(finding, run.program(), VERIFY_SECONDS) : 'it is filed wrongly';
    if (flaw) run.notify(`the stored finding ${finding.id} does not verify, and was not counted: ${flaw}`);
    return flaw ? undefined : finding;
  };
}
