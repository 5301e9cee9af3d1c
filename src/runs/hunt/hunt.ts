import { isPast } from '../../core/deadline.js';
import { RunError } from '../../core/errors.js';
import { type Finding, strengthOf } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import type { EpochResult } from '../../engines/instance-search/epoch.js';
import type { GenomeData } from '../../engines/instance-search/genome.js';
import type { Explored } from '../../engines/prover/explore.js';
import { STOPPED } from '../engine/clock.js';
import { nothingCameBack, type Run, type Step, type Work, type WorkProgress } from '../engine/work.js';
import { isSearched } from './cells.js';
import { isOnPlateau } from './convergence.js';
import { hasOwnScale } from './own-scale.js';
import { OWN_SCALE, type Plan } from './plan.js';
import { type Found, Records } from './records.js';
import { EpochScheduler } from './scheduler.js';
import { CellScoring } from './scoring.js';
import { seedsOf, storedNearIn } from './seeds.js';
import { SHARPENING_SECONDS, sharpenBest, sharpenIn } from './sharpening.js';
import { SideProofs } from './side-proofs.js';
import type { Cell, IslandState } from './state.js';
import { recallFor } from './stored.js';
import { epochTask } from './tasks.js';

/** A record this close to the threshold may reach it in the limit. */
const NEAR_THRESHOLD = 1e-5;
/** A long run looks for a time scale this early too, so that it can be stopped. */
const EARLY_SECONDS = 20;
const MOST_SAMPLED_CHOICES = 8;

/** A hunt, a check or a sweep: hands out epochs, certifies each record, and sharpens the best at the end. */
export class Hunt implements Work {
  private readonly scheduler: EpochScheduler;
  private readonly records: Records;
  private readonly scoring: CellScoring;
  private readonly proofs: SideProofs;
  /** The islands whose epochs were under way at the checkpoint. */
  private readonly restored: IslandState[];

  private hasLookedForScale = false;

  constructor(private readonly run: Run<Plan>) {
    const { plan, checkpoint } = run;
    const storedNear = storedNearIn(run);
    this.scheduler = new EpochScheduler(plan, checkpoint, seedsOf(run, plan.kind === 'sweep' ? 12 : 48, storedNear));
    this.records = new Records(run, this.scheduler);
    this.scoring = new CellScoring(run, this.scheduler, this.records, storedNear);
    this.proofs = new SideProofs(run, this.scheduler);
    this.restored = [...this.scheduler.busy];
    if (plan.kind === 'check') this.recall(plan.threshold);
  }

  get progress(): WorkProgress {
    const { cells, tally } = this.scheduler;
    const highest = this.records.highest && strengthOf(this.records.highest);
    return {
      ratio: highest?.toNumber(),
      exactRatio: highest?.toString(),
      candidates: tally.candidates,
      cells: cells.length,
      cellsSearched: cells.filter(isSearched).length,
    };
  }

  get isDone(): boolean {
    const { kind, threshold } = this.run.plan;
    const { highest } = this.records;
    return kind !== 'sweep' && !!threshold && !!highest && readBack(threshold).le(strengthOf(highest));
  }

  get hasResult(): boolean {
    if (this.run.plan.kind === 'sweep') return this.records.highest !== undefined;
    return this.scheduler.cells.every((cell) => cell.record);
  }

  next(): Step | undefined {
    const { scheduler, proofs, scoring, restored, searchEnd } = this;
    const { plan, clock } = this.run;
    const deadline = clock.deadlineAt(searchEnd);
    // After a resume, the steps that were under way must come in their old order.
    const nextEpoch = restored[0]?.flight?.number ?? Number.POSITIVE_INFINITY;
    if (proofs.books.hasRestoredBefore(nextEpoch)) return this.heeded(proofs.books.nextRestored(deadline));
    const resumed = restored.shift();
    if (resumed) return this.epochStep(resumed);
    const hasTimeUntil = (end: number): boolean => clock.seconds < end || plan.kind !== 'sweep' || !this.hasResult;
    const scoringStep = hasTimeUntil(this.exchangeEnd) ? scoring.beforeSearch() : undefined;
    if (scoringStep) return scoringStep;
    const mayDispatch = !scoring.isBusy && hasTimeUntil(this.exchangeEnd);
    const island = mayDispatch ? scheduler.dispatch(clock.seconds / searchEnd) : undefined;
    if (island) return this.epochStep(island);
    if (plan.kind === 'sweep')
      return this.isSearchOver && clock.seconds < clock.budget ? scoring.afterSearch() : undefined;
    return clock.seconds < searchEnd ? this.heeded(proofs.next(deadline)) : undefined;
  }

  /** A proof's counterexample that reaches the threshold ends the run like any other. */
  private heeded(step: Step<Explored> | undefined): Step<Explored> | undefined {
    const fold = async (explored: Explored): Promise<boolean> => {
      const isNews = await step?.fold(explored);
      const { threshold } = this.run.plan;
      if (isNews && threshold) this.adoptFromProofs(threshold);
      return isNews ?? false;
    };
    return step && { task: step.task, fold };
  }

  private adoptFromProofs(atLeast: string): void {
    const isWanted = ({ cell, finding }: Found): boolean => {
      const best = this.records.bestOf(cell);
      return readBack(atLeast).le(strengthOf(finding)) && (!best || strengthOf(best).lt(strengthOf(finding)));
    };
    this.records.add(this.proofs.worst.filter(isWanted));
  }

  private epochStep(island: IslandState): Step<EpochResult> {
    const { scheduler, searchEnd } = this;
    const { plan, clock } = this.run;
    const cell = scheduler.cells[island.cell];
    const input = scheduler.epochOf(island);
    const deadline = clock.deadlineAt(input.candidates > 0 ? searchEnd : this.exchangeEnd);
    return { task: epochTask(plan, cell.params, input, deadline), fold: (result) => this.commit(cell, result) };
  }

  async finish(): Promise<void> {
    const { plan, clock } = this.run;
    if (!this.records.highest && !clock.isInterrupted) throw nothingCameBack(this.run);
    this.records.add(await sharpenBest(this.run, this.scheduler, this.records, this.cellsBestFirst, this.isDone));
    this.adoptFromProofs('0');
    if (!this.isDone) this.lookForScale();
    if (plan.kind !== 'sweep') for (const cell of this.scheduler.cells) this.certifyNearest(cell);
    for (const refusal of this.proofs.refusals) this.run.notify(`nothing more can be proved: ${refusal}`);
    if (plan.kind === 'sweep' || !clock.isInterrupted) this.recall();
    if (plan.anyMachines) this.records.addByMachines(this.winner);
  }

  save(): [string, unknown][] {
    this.records.save();
    return [...this.scheduler.takeCheckpoint(), ...this.proofs.save()];
  }

  /** Searching ends early enough for the last exchange between cells and for sharpening. */
  private get searchEnd(): number {
    const { cells } = this.scheduler;
    const { budget } = this.run.clock;
    const needed = cells.reduce((sum, { maxJobs }) => sum + 4e-4 * maxJobs ** 2, 0);
    return (
      budget -
      Math.min(0.25 * budget, cells.length === 1 ? Math.min(needed, 1 + 0.02 * budget, SHARPENING_SECONDS) : needed)
    );
  }

  private get exchangeEnd(): number {
    return (this.searchEnd + this.run.clock.budget) / 2;
  }

  private get isSearchOver(): boolean {
    const { plan, clock } = this.run;
    const { busy, tally } = this.scheduler;
    const isSpent =
      clock.seconds >= this.searchEnd || tally.candidates >= (plan.candidates ?? Number.POSITIVE_INFINITY);
    return isSpent && busy.length === 0;
  }

  /** The order of the last work, for which a large sweep's time may not be enough. */
  private get cellsBestFirst(): Cell[] {
    return [...new Set([...this.scheduler.pointsBestFirst().flat(), ...this.scheduler.cells])];
  }

  /** The cell whose record is the run's answer. */
  private get winner(): Cell {
    const ratioOf = (cell: Cell): number => {
      const best = this.records.bestOf(cell);
      return best && isSearched(cell) ? strengthOf(best).toNumber() : Number.MAX_VALUE;
    };
    return this.scheduler.cells.reduce((least, cell) => (ratioOf(cell) < ratioOf(least) ? cell : least));
  }

  private recall(atLeast?: string): void {
    const { plan, clock } = this.run;
    const recalled = recallFor(this.run, atLeast);
    const deadline = clock.extendedBy(0).finishingDeadline ?? Number.POSITIVE_INFINITY;
    for (const cell of this.cellsBestFirst) {
      if (plan.kind === 'sweep' && isPast(deadline)) return;
      const finding = recalled(cell, this.records.bestOf(cell));
      if (finding) this.records.add([{ cell, finding }]);
    }
  }

  private async commit(cell: Cell, result: EpochResult): Promise<boolean> {
    const contender = this.scheduler.contenderIn(result);
    const finding = contender && (await this.certifyRecord(cell, contender));
    if (finding === STOPPED) return false;
    const epoch = this.scheduler.busy[0].flight?.number ?? 0;
    this.scheduler.commit(result);
    if (finding) this.records.add([{ cell, finding }]);
    // Ever more seldom, so that a run that is live or was killed can show its worst case on each count.
    const isSurveyed = cell.isAny && this.run.plan.kind !== 'sweep' && Number.isInteger(Math.sqrt(epoch) / 4);
    if (isSurveyed) this.records.addByMachines(cell);
    if (!this.hasLookedForScale && this.run.clock.seconds > EARLY_SECONDS && this.lookForScale())
      this.run.notify(`note: ${OWN_SCALE}`);
    return finding !== undefined || isSurveyed === true;
  }

  /** Tries the best-looking choice of a sweep and some others, on each number of machines. */
  private lookForScale(): boolean {
    const { run, scheduler, proofs } = this;
    const size = run.plan.machines.length;
    const stride = Math.ceil(scheduler.cells.length / size / MOST_SAMPLED_CHOICES);
    const samples = this.cellsBestFirst
      .filter((_, place) => Math.floor(place / size) % stride === 0)
      .map((cell) => ({ ...cell, found: cell.isAny ? cell.leaders : scheduler.casesOf(cell) }));
    if (!run.plan.ownScale && hasOwnScale(run, samples, proofs.refusals)) run.plan.ownScale = true;
    this.hasLookedForScale = true;
    return run.plan.ownScale ?? false;
  }

  private async certifyRecord(cell: Cell, record: GenomeData): Promise<Finding | typeof STOPPED> {
    const { plan, clock } = this.run;
    const { kind, threshold } = plan;
    const finding = this.records.certified(cell, record);
    if (finding.ratio.value < record.ratio - 1e-6) {
      throw new RunError(
        `a worker claimed the ratio ${record.ratio} for an instance whose exact ratio is ${finding.ratio.value}`,
      );
    }
    const shortfall = kind === 'sweep' || !threshold ? 1 : readBack(threshold).sub(strengthOf(finding)).toNumber();
    if (shortfall <= 0 || shortfall > NEAR_THRESHOLD) return finding;
    const sharp = await clock.whileWorking(
      sharpenIn(this.run, [cell, finding.instance, record.machineOf]),
      this.hasResult ? 'step' : 'needed',
    );
    return sharp === STOPPED && !clock.isInterrupted ? finding : sharp;
  }

  /** The best case off a plateau stays as it is, since sharpening would lead it back on. */
  private certifyNearest(cell: Cell): void {
    const { plateau, record } = cell;
    if (!plateau?.nearest || !isOnPlateau(cell, record?.ratio ?? 0)) return;
    plateau.finding = this.records.certified(cell, plateau.nearest);
    this.scheduler.changedCells.add(cell);
  }
}
