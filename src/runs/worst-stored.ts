// The worst finding that a database holds for each choice, whichever run or command found it.

import { InputError } from '../core/errors.js';
import { type Finding, paramsKey, strengthOf } from '../core/findings/finding.js';
import type { PolicyId } from '../core/policies/target.js';
import type { Proof } from '../engines/prover/proof.js';
import { checkpointPart } from '../store/checkpoints.js';
import type { Database } from '../store/database.js';
import { findingById, type Leader, leadersIn } from '../store/findings.js';
import { cellsOf, type RunRow } from '../store/runs.js';
import { isSearched, type SweepCell } from './hunt/cells.js';
import { firstMaxJobs } from './hunt/plan.js';
import type { Cell } from './hunt/state.js';

/** A policy with its parameters, on one number of machines. */
export interface StoredRecord extends Leader {
  /** The most jobs for which it was searched or proved, or 0 if it never was. */
  searchedJobs: number;
}

/** A user's file is the same policy under any name. */
export function choiceKey({ name, hash, params }: PolicyId): string {
  return `${hash ?? `built-in ${name}`} ${paramsKey(params)}`;
}

export class WorstStored {
  /** The records of each choice, by ascending machines. */
  readonly choices = new Map<string, StoredRecord[]>();

  constructor(private readonly db: Database) {
    for (const leader of leadersIn(db)) {
      const records = this.choices.get(choiceKey(leader.policy)) ?? [];
      this.choices.set(choiceKey(leader.policy), records);
      if (records.at(-1)?.machines !== leader.machines) records.push({ ...leader, searchedJobs: 0 });
      // Ratios that round alike come in any order.
      else if (records[records.length - 1].strength.lt(leader.strength))
        Object.assign(records[records.length - 1], leader);
    }
  }

  /** On one count, or without one on any. */
  recordOf(policy: PolicyId, machines?: number): StoredRecord | undefined {
    const records = this.choices.get(choiceKey(policy)) ?? [];
    const fitting = records.filter((record) => record.machines === (machines ?? record.machines));
    return fitting.sort((a, b) => b.strength.compare(a.strength))[0];
  }

  /** The finding itself, unless a worse one is stored. */
  worstLike(finding: Finding, isAnyCount = false): Finding {
    const record = this.recordOf(finding.policy, isAnyCount ? undefined : finding.instance.machines);
    return record && strengthOf(finding).lt(record.strength) ? findingById(this.db, record.id) : finding;
  }

  updated(cell: SweepCell, isAnyCount = cell.anyMachines === true): SweepCell {
    const best = this.worstLike(cell.best, isAnyCount);
    return { ...cell, best, machines: best.instance.machines };
  }

  /** Notes how far each record was searched. */
  countSearches(runs: readonly RunRow[], proofs: readonly Proof[]): void {
    const count = (policy: PolicyId, jobsOn: (machines: number) => number): void => {
      for (const record of this.choices.get(choiceKey(policy)) ?? [])
        record.searchedJobs = Math.max(record.searchedJobs, jobsOn(record.machines));
    };
    for (const { policy, machines, provedUpTo, unconfirmed, contradictedBy } of proofs)
      if (!unconfirmed && !contradictedBy) count(policy, (on) => (on === machines ? provedUpTo : 0));
    for (const run of runs.filter(({ plan }) => plan.kind !== 'prove')) {
      const { plan } = run;
      for (const { cell, params, machines, maxJobs } of cellsOf(this.db, run.id).filter(isSearched)) {
        const reached = plan.anyMachines ? Math.max(machines, this.reachedBy(run, cell)) : 0;
        const jobsOn = (on: number): number =>
          on > 1 && on <= reached ? firstMaxJobs(plan, on) : on === machines ? maxJobs : 0;
        count({ ...plan.policy, params }, jobsOn);
      }
    }
  }

  private reachedBy({ id }: RunRow, cell: number): number {
    try {
      return checkpointPart<Cell>(this.db, id, `cell/${cell}`)?.reached ?? 0;
    } catch (error) {
      // A damaged checkpoint must not cost the report of a whole database.
      if (error instanceof InputError) return 0;
      throw error;
    }
  }
}
