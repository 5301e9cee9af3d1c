import { strengthOf } from '../../core/findings/finding.js';
import { LIMITS } from '../../core/limits.js';
import { TICK } from '../../core/numbers/floats.js';
import type { EpochResult } from '../../engines/instance-search/epoch.js';
import type { Migrant } from '../../engines/instance-search/genome.js';
import type { Explored } from '../../engines/prover/explore.js';
import type { Run, Step } from '../engine/work.js';
import { risingCases } from '../hunt/by-machines.js';
import { coordinatesOf } from '../hunt/grid.js';
import type { Plan } from '../hunt/plan.js';
import { EpochScheduler } from '../hunt/scheduler.js';
import { migrantOf } from '../hunt/seeds.js';
import type { Cell, IslandState } from '../hunt/state.js';
import { epochTask } from '../hunt/tasks.js';
import { TASK_WORK } from '../prove/batches.js';
import { ProofBooks } from '../prove/books.js';
import type { Prover, Subject } from '../prove/prover.js';
import type { TunePlan } from './plan.js';
import type { Choice } from './state.js';

/** The prover's work for each unit of the hunt's, which gives it about a third of the time. */
const PROOF_WORK = 1.5e-4;
/** How many jobs the cases have together that go on to the next attack, for each number of machines. */
const CARRIED_JOBS = 1200;

/**
 * A hunt and a proof against one choice of parameters, on each number of machines. Its parts in a checkpoint are
 * those of a hunt.
 */
export class Attack {
  /** One for each number of machines. */
  readonly cells: readonly Cell[];
  private readonly scheduler: EpochScheduler;
  private readonly restoredIslands: IslandState[];
  private readonly books: ProofBooks;

  constructor(
    private readonly run: Run<TunePlan>,
    readonly params: Record<string, string>,
    seed: string,
    checkpoint: ReadonlyMap<string, unknown>,
    seedsFor: (cell: Cell) => Migrant[],
  ) {
    const { policy, machines, anyMachines, maxJobs, islands } = run.plan;
    const plan: Plan = {
      kind: 'hunt',
      policy,
      params,
      machines,
      anyMachines,
      maxJobs,
      islands,
      seed,
      grid: [],
      refine: 0,
      scoring: 'screened',
      cold: false,
    };
    this.scheduler = new EpochScheduler(plan, checkpoint, seedsFor);
    this.cells = this.scheduler.cells;
    const subjects = this.cells.map((cell): [string, Subject] => [
      cell.index === 0 ? 'prover' : `prover/${cell.index}`,
      { ...cell, maxJobs: Math.min(cell.maxJobs, LIMITS.proofJobs) },
    ]);
    this.books = new ProofBooks(run, checkpoint, subjects);
    this.restoredIslands = [...this.scheduler.busy];
  }

  /** The worst that a hunt or a proof has found. */
  get ratio(): number {
    return Math.max(...this.cells.map((cell) => this.ratioOn(cell)));
  }

  /** The least that has been handed out for any number of machines. */
  get work(): number {
    return Math.min(...this.cells.map(({ work }) => work));
  }

  get candidates(): number {
    return this.scheduler.tally.candidates;
  }

  get isBusy(): boolean {
    return this.scheduler.busy.length > 0 || this.books.provers.some(({ work }) => work.pending > 0);
  }

  /** Why proofs cannot go on. */
  get refusals(): string[] {
    return [...new Set(this.books.provers.flatMap(({ state }) => state.refusal ?? []))];
  }

  /** What the choice has stood so far. */
  get outcome(): Omit<Choice, 'point'> {
    const { ratio, work, candidates } = this;
    const trials = this.cells.map((cell) => ({
      record: cell.record,
      maxJobs: cell.isAny ? undefined : cell.maxJobs,
      candidates: cell.candidates,
      seconds: cell.seconds,
      proof: this.proverOf(cell).proof,
    }));
    return { ratio, work, candidates, seconds: trials.reduce((sum, { seconds }) => sum + seconds, 0), trials };
  }

  /** On each number of machines: the worst instance of the proof, if the hunt has missed it, and the hunt's few worst. */
  worst(count: number): Migrant[] {
    return this.cells.flatMap((cell) => {
      const params = coordinatesOf(cell.params);
      return cell.isAny
        ? risingCases(cell).map((member) => ({ ...member, params }))
        : this.worstOn(cell).slice(0, count);
    });
  }

  /** What the next attack should start from, so that it need not breed its chains again. */
  get cases(): Migrant[] {
    const params = coordinatesOf(this.params);
    return this.cells
      .flatMap((cell) => this.scheduler.casesOf(cell).slice(0, CARRIED_JOBS / cell.maxJobs))
      .map((entry) => ({ ...entry, params }));
  }

  /** A step that was under way at the checkpoint. */
  restored(deadline: number | undefined): Step | undefined {
    const island = this.restoredIslands.shift();
    return island ? this.epochStep(island, deadline) : this.books.nextRestored(deadline);
  }

  nextEpoch(deadline: number | undefined): Step | undefined {
    // If a user's policy loops here, each epoch that was handed out takes seconds to find that.
    if (this.run.plan.policy.hash && this.scheduler.tally.epochs === 1 && this.isBusy) return undefined;
    const island = this.scheduler.dispatch(0);
    return island && this.epochStep(island, deadline);
  }

  /** A step of a proof, until each has had its share. */
  nextProofStep(deadline: number | undefined): Step<Explored> | undefined {
    for (const cell of this.cells.filter(({ isAny }) => !isAny)) {
      const prover = this.proverOf(cell);
      const { done, pending } = prover.work;
      const work = Math.min(TASK_WORK, Math.floor(PROOF_WORK * cell.work - done - pending));
      const step = work > 0 ? this.books.next(prover, work, deadline) : undefined;
      if (step) return step;
    }
    return undefined;
  }

  save(): [string, unknown][] {
    return [...this.scheduler.takeCheckpoint(), ...this.books.takeCheckpoint()];
  }

  private proverOf({ index }: Cell): Prover {
    return this.books.provers[index];
  }

  private ratioOn(cell: Cell): number {
    const { worst } = this.proverOf(cell).state;
    return Math.max(cell.record?.ratio ?? 1, worst ? strengthOf(worst).toNumber() : 1);
  }

  private worstOn(cell: Cell): Migrant[] {
    const { params, record } = cell;
    const proved = this.proverOf(cell).state.worst;
    const isMissed = proved && strengthOf(proved).toNumber() > (record?.ratio ?? 0) + 1e-6;
    const hunted = this.scheduler.casesOf(cell).map((member) => ({ ...member, params: coordinatesOf(params) }));
    // A family's smallest job may be finer than the search's grid.
    const missed = (isMissed ? [migrantOf(proved)] : []).map((migrant) => ({
      ...migrant,
      size: migrant.size.map((size) => Math.max(size, TICK)),
      ratio: this.ratioOn(cell),
    }));
    return [...missed, ...hunted];
  }

  private epochStep(island: IslandState, deadline: number | undefined): Step<EpochResult> {
    const { scheduler } = this;
    const fold = (result: EpochResult): boolean => {
      scheduler.commit(result);
      return false;
    };
    return { task: epochTask(this.run.plan, this.params, scheduler.epochOf(island), deadline), fold };
  }
}
