import { type Finding, sortedWithAssignment } from '../../core/findings/finding.js';
import { LIMITS } from '../../core/limits.js';
import { mapJobs } from '../../core/model/instance.js';
import { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import { makeTarget, type Program } from '../../core/policies/target.js';
import { genomeOf, type Migrant } from '../../engines/instance-search/genome.js';
import type { Database } from '../../store/database.js';
import { findingById, findingsAt, hasFinding, recordFindings } from '../../store/findings.js';
import { type RunPlan, runById } from '../../store/runs.js';
import type { Run } from '../engine/work.js';
import { constructionsFor } from './constructions.js';
import { coordinatesOf, nearestFirst } from './grid.js';
import type { Plan } from './plan.js';
import type { Cell } from './state.js';

/** The runner-up at nearby parameters may be the winner here. */
const FINDINGS_PER_NEIGHBOUR = 3;

/** The stored findings for exactly this cell that fit its search space, worst first. */
export function knownFindings(db: Database, { name, hash }: Program, cell: Cell, most: number): Finding[] {
  return findingsAt(db, { name, hash, params: cell.params }, cell, most);
}

/** What the database knew when the run began, for a cell and its neighbours and on other machines, nearest first. */
export function storedNearIn(run: Run): (cell: Cell, most: number) => Migrant[] {
  const { db, id, plan } = run;
  let records: (Finding['policy'] & { machines: number; finding: Finding; migrant?: Migrant })[] | undefined;
  return (cell, most) => {
    records ??= recordFindings(db, plan.policy.name, FINDINGS_PER_NEIGHBOUR, runById(db, id).startedAt).map(
      (finding) => ({ ...finding.policy, machines: finding.instance.machines, finding }),
    );
    // One on more machines may lose its jobs with them.
    const nearby = nearestFirst(cell, records).filter(
      ({ machines, finding }) =>
        machines <= LIMITS.searchMachines &&
        finding.instance.jobs.length <= (machines > cell.machines ? LIMITS.searchJobs : cell.maxJobs),
    );
    return nearby.slice(0, most).map((record) => {
      record.migrant ??= migrantOf(record.finding);
      return record.migrant;
    });
  };
}

/** What a run's cells start from: its rivals and, unless it is cold, the database and the catalogue. */
export function seedsOf(
  run: Run<RunPlan & Pick<Plan, 'cold' | 'rivals'>>,
  perCell: number,
  storedNear = storedNearIn(run),
): (cell: Cell) => Migrant[] {
  const { db, plan } = run;
  const warm = (cell: Cell): Migrant[] => [
    ...knownFindings(db, run.program(), cell, perCell / 4).map(migrantOf),
    ...storedNear(cell, perCell),
    ...constructionsFor(makeTarget(run.program(), cell.params), cell),
  ];
  const rivals = (): Finding[] =>
    (plan.rivals ?? []).filter((id) => hasFinding(db, id)).map((id) => findingById(db, id));
  return (cell) => [...rivals().map(migrantOf), ...(plan.cold ? [] : warm(cell))];
}

export function migrantOf(finding: Finding): Migrant {
  const { instance, machineOf } = sortedWithAssignment(finding);
  // A double may be too coarse for the finding's own scale.
  const unit = finding.opt.value > 1e-290 ? Exact.ONE : readBack(finding.opt.exact);
  const scaled = { ...instance, jobs: mapJobs(instance.jobs, (number) => number.div(unit)) };
  return {
    ...genomeOf(scaled, machineOf, readBack(finding.opt.exact).div(unit).toNumber()),
    params: coordinatesOf(finding.policy.params),
  };
}
