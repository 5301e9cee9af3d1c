import { exactNumber, strengthOf } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import { provenLowerBound, provenUpperBound } from '../../core/policies/bounds.js';
import type { Database } from '../../store/database.js';
import { gapOn } from '../../store/gaps.js';
import type { RunRow } from '../../store/runs.js';
import type { Plan } from './plan.js';
import { type CheckResult, cellsWithResults, huntOutcomeOf, jobsProved } from './result.js';

export function checkOutcomeOf(db: Database, run: RunRow<Plan>): CheckResult {
  const { plan } = run;
  const cells = cellsWithResults(db, run);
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
    verdict: cells.some((cell) => cell.refuted) ? 'refuted' : 'not-refuted',
    ...found,
    provedUpTo: Math.min(...plan.machines.map(provedOn)),
    threshold: exactNumber(threshold),
    margin: exactNumber(threshold.sub(strengthOf(best))),
    searched: cells.map((cell) => ({
      machines: cell.machines,
      maxJobs: cell.maxJobs,
      candidates: cell.candidates,
      ratio: exactNumber(strengthOf(cell.best)),
      provedUpTo: provedOn(cell.machines),
    })),
    theorems,
    gaps,
  };
}
