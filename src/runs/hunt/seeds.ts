import { type Finding, sortedWithAssignment } from '../../core/findings/finding.js';
import { type Instance, mapJobs } from '../../core/model/instance.js';
import { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import { solveOptimum } from '../../core/optimum/optimum.js';
import { makeTarget, type Program } from '../../core/policies/target.js';
import { catalogSeeds } from '../../engines/catalog/build.js';
import { type GenomeData, genomeOf, type Migrant } from '../../engines/instance-search/genome.js';
import type { Database } from '../../store/database.js';
import { findingById, findingsAt, hasFinding, recordFindings } from '../../store/findings.js';
import type { RunPlan } from '../../store/runs.js';
import type { Run } from '../engine/work.js';
import { coordinatesOf, nearestFirst } from './grid.js';
import type { Plan } from './plan.js';
import type { Cell } from './state.js';

const SOLVER_STEPS = 100_000;
/** The runner-up at nearby parameters may be the winner here. */
const FINDINGS_PER_NEIGHBOUR = 3;

/** The stored findings for exactly this cell that fit its search space, worst first. */
export function knownFindings(db: Database, { name, hash }: Program, cell: Cell, most: number): Finding[] {
  return findingsAt(db, { name, hash, params: cell.params }, cell, most);
}

/** What a warm run starts from: the catalogue, and what the database knows here, nearby and on fewer machines. */
function warmSeeds(db: Database, program: Program, perCell: number): (cell: Cell) => Migrant[] {
  let records: (Finding['policy'] & { machines: number; finding: Finding })[] | undefined;
  return (cell) => {
    records ??= recordFindings(db, program.name, FINDINGS_PER_NEIGHBOUR).map((finding) => ({
      ...finding.policy,
      machines: finding.instance.machines,
      finding,
    }));
    const nearby = nearestFirst(cell, records)
      .map(({ finding }) => finding)
      .filter((finding) => finding.instance.jobs.length <= cell.maxJobs);
    const known = [...knownFindings(db, program, cell, perCell / 4), ...nearby.slice(0, perCell)];
    const constructions = catalogSeeds(makeTarget(program, cell.params), cell.machines, cell.maxJobs);
    return [...known.map(migrantOf), ...constructions.map(genomeOfConstruction)];
  };
}

/** What a run's cells start from. */
export function seedsOf(run: Run<RunPlan & Pick<Plan, 'cold' | 'rivals'>>, perCell: number): (cell: Cell) => Migrant[] {
  const { db, plan } = run;
  const warm = plan.cold ? undefined : warmSeeds(db, run.program(), perCell);
  const rivals = (): Finding[] =>
    (plan.rivals ?? []).filter((id) => hasFinding(db, id)).map((id) => findingById(db, id));
  return (cell) => [...rivals().map(migrantOf), ...(warm?.(cell) ?? [])];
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

function genomeOfConstruction(instance: Instance): GenomeData {
  const { machineOf, makespan } = solveOptimum(instance, { steps: SOLVER_STEPS });
  return genomeOf(instance, machineOf, makespan.toNumber());
}
