import { certify } from '../../core/findings/certify.js';
import { contradictedBound, type Finding, strengthOf, worstFirst } from '../../core/findings/finding.js';
import { makeTarget } from '../../core/policies/target.js';
import { type GenomeData, instanceOf } from '../../engines/instance-search/genome.js';
import { findingById, pruneAround, saveFinding } from '../../store/findings.js';
import { addImprovement, saveCell } from '../../store/runs.js';
import type { Run } from '../engine/work.js';
import { casesByMachines } from './by-machines.js';
import { searchedJobs } from './convergence.js';
import type { EpochScheduler } from './scheduler.js';
import type { Cell } from './state.js';

const SOLVER_STEPS = 3_000_000;
/** For each of many cases at once. Where it is not enough, the ratio is still a lower bound. */
const FEW_SOLVER_STEPS = 100_000;

export interface Found {
  cell: Cell;
  finding: Finding;
}

/** The certified findings of a run's cells, on their way into the database. */
export class Records {
  /** The worst that has been stored. */
  highest: Finding | undefined;
  private unsaved: Found[] = [];
  private readonly unsavedByMachines: Finding[] = [];
  private readonly best = new Map<Cell, Finding>();

  constructor(
    private readonly run: Run,
    private readonly scheduler: EpochScheduler,
  ) {
    for (const cell of scheduler.cells) {
      const finding = this.storedBestOf(cell);
      if (finding) this.best.set(cell, finding);
      this.notice(finding);
    }
  }

  certified({ params }: Cell, genome: GenomeData, steps = SOLVER_STEPS): Finding {
    const target = makeTarget(this.run.program(), params);
    return certify(target, instanceOf(genome), this.run.plan.kind, { steps, hint: genome.machineOf });
  }

  /** Certifies the worst case on each count. They are kept for good, since the run's result shows them. */
  addByMachines(cell: Cell): void {
    const findings = casesByMachines(cell).map((genome) => this.certified(cell, genome, FEW_SOLVER_STEPS));
    this.unsavedByMachines.push(...findings);
    this.add(findings.map((finding) => ({ cell, finding })));
    cell.byMachines = findings.map(({ id }) => id);
    this.scheduler.changedCells.add(cell);
  }

  add(found: readonly Found[]): void {
    this.unsaved.push(...found);
    for (const { cell, finding } of found)
      this.best.set(cell, [this.bestOf(cell) ?? finding, finding].sort(worstFirst)[0]);
  }

  /** Among those stored and those still to be. */
  bestOf(cell: Cell): Finding | undefined {
    return this.best.get(cell);
  }

  /** Must be called within a transaction. */
  save(): void {
    const { run, scheduler } = this;
    const { db, clock } = run;
    const found = this.unsaved.splice(0);
    for (const finding of this.unsavedByMachines.splice(0)) saveFinding(db, finding, true);
    for (const { cell, finding } of found) {
      const best = this.storedBestOf(cell);
      saveFinding(db, finding, false);
      this.notice(finding);
      const bound = contradictedBound(finding);
      if (bound)
        run.notify(
          `finding ${finding.id} EXCEEDS THE PROVEN BOUND ${bound.ratio} (${bound.source}): a bug or a discovery`,
        );
      if (best && worstFirst(finding, best) >= 0) continue;
      cell.finding = finding.id;
      scheduler.changedCells.add(cell);
      const effort = { seconds: clock.seconds, candidates: scheduler.tally.candidates };
      addImprovement(db, run.id, { cell: cell.index, ...effort, ratio: strengthOf(finding).toNumber() });
    }
    for (const cell of scheduler.changedCells) {
      // A row's machines are always those of its finding.
      const { machines } = (cell.isAny && this.storedBestOf(cell)?.instance) || cell;
      saveCell(db, run.id, {
        ...cell,
        machines,
        maxJobs: searchedJobs(cell),
        cell: cell.index,
        finding: cell.finding ?? null,
      });
    }
    for (const { finding } of found) pruneAround(db, finding);
  }

  private storedBestOf(cell: Cell): Finding | undefined {
    return cell.finding === undefined ? undefined : findingById(this.run.db, cell.finding);
  }

  private notice(finding: Finding | undefined): void {
    if (finding && (!this.highest || strengthOf(this.highest).lt(strengthOf(finding)))) this.highest = finding;
  }
}
