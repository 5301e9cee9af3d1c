// A check: a hunt on each number of machines, which ends as soon as one reaches the threshold. See kind.ts.

import { InputError } from '../../core/errors.js';
import { type ExactNumber, exactNumber, strengthOf } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import { provenLowerBound, provenUpperBound } from '../../core/policies/bounds.js';
import type { Gap } from '../../engines/game-rules/bound.js';
import type { Database } from '../../store/database.js';
import { gapOn } from '../../store/gaps.js';
import { jobsProved } from '../../store/proofs.js';
import type { RunRow } from '../../store/runs.js';
import type { RunKind } from '../engine/kind.js';
import type { MachineCounts, SearchOptions } from '../engine/options.js';
import { cellsWithResults } from './cells.js';
import { Hunt } from './hunt.js';
import { OWN_SCALE, type Plan } from './plan.js';
import { planHunt } from './planning.js';
import { type HuntResult, huntOutcomeOf } from './result.js';

export interface CheckOptions extends SearchOptions {
  machines?: MachineCounts;
  threshold: string | number;
}

export interface CheckResult extends HuntResult {
  /** `not-refuted` is evidence, not proof. */
  verdict: 'refuted' | 'not-refuted';
  /** The numbers of machines that the claim was about. */
  machines: number[] | 'any';
  threshold: ExactNumber;
  /** The threshold minus the best ratio or limit. */
  margin: ExactNumber;
  searched: { machines: number; maxJobs: number; candidates: number; ratio: ExactNumber; provedUpTo: number }[];
  /** The numbers of machines that the budget ended too early for. */
  unsearched: number[];
  /** Proven bounds that settle the question, whatever the search found. */
  theorems: { machines: number; staysBelow: boolean; bound: ExactNumber; source: string }[];
  /** For each number of machines, what no policy can beat. */
  gaps: Gap[];
}

export const KIND: RunKind<CheckOptions, Plan, CheckResult> = {
  plan(options, loadPolicy) {
    const { machines, threshold } = options;
    return planHunt({ kind: 'check', machines, threshold }, options, loadPolicy);
  },
  workOf: (run) => new Hunt(run),
  resultOf: checkOutcomeOf,
};

function checkOutcomeOf(db: Database, run: RunRow<Plan>): CheckResult {
  const { plan } = run;
  const cells = cellsWithResults(db, run);
  const isRefuted = cells.some((cell) => cell.refuted);
  if (plan.ownScale && !isRefuted)
    throw new InputError(
      `${OWN_SCALE}. It found no counterexample among those, which says nothing about other scales. ` +
        'Write the constant as a share of a size or of shop.lowerBound(), or make it a parameter and sweep it',
    );
  const found = huntOutcomeOf(db, run);
  const { best } = found;
  const threshold = readBack(plan.threshold as string);
  const provedOn = (machines: number): number =>
    jobsProved(db, best.policy, machines, (supremum) => supremum.lt(threshold));
  const gaps = plan.machines.flatMap((machines) => gapOn(machines, db) ?? []);
  const theorems = plan.machines.flatMap((machines) => {
    const upper = provenUpperBound(best.policy, machines);
    const general = gaps
      .filter((gap) => gap.machines === machines)
      .map(({ lower, source }) => ({ ratio: readBack(lower.exact), source }));
    const lower = [provenLowerBound(best.policy, machines), ...general].find(
      (known) => known && threshold.le(known.ratio),
    );
    const bound = upper?.ratio.lt(threshold) ? upper : lower;
    return bound
      ? { machines, staysBelow: bound === upper, bound: exactNumber(bound.ratio), source: bound.source }
      : [];
  });
  return {
    verdict: isRefuted ? 'refuted' : 'not-refuted',
    machines: plan.anyMachines ? 'any' : plan.machines,
    ...found,
    provedUpTo: plan.anyMachines ? 0 : Math.min(...plan.machines.map(provedOn)),
    threshold: exactNumber(threshold),
    margin: exactNumber(threshold.sub(strengthOf(best))),
    searched: cells.map((cell) => ({
      machines: cell.machines,
      maxJobs: cell.maxJobs,
      candidates: cell.candidates,
      ratio: exactNumber(strengthOf(cell.best)),
      provedUpTo: provedOn(cell.machines),
    })),
    unsearched: plan.machines.filter(
      (count) => !cells.some((cell) => (cell.anyMachines || cell.machines === count) && cell.searched),
    ),
    theorems,
    gaps,
  };
}
