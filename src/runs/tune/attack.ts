import { strengthOf } from '../../core/findings/finding.js';
import { LIMITS } from '../../core/limits.js';
import { TICK } from '../../core/numbers/floats.js';
import type { EpochResult } from '../../engines/instance-search/epoch.js';
import type { Migrant } from '../../engines/instance-search/genome.js';
import { Population } from '../../engines/instance-search/population.js';
import type { Explored } from '../../engines/prover/explore.js';
import type { Run, Step } from '../engine/work.js';
import { coordinatesOf } from '../hunt/grid.js';
import type { Plan } from '../hunt/plan.js';
import { EpochScheduler } from '../hunt/scheduler.js';
import { migrantOf } from '../hunt/seeds.js';
import type { Cell, IslandState } from '../hunt/state.js';
import { epochTask } from '../hunt/tasks.js';
import { TASK_WORK } from '../prove/batches.js';
import { ProofBooks } from '../prove/books.js';
import type { Prover } from '../prove/prover.js';
import type { TunePlan } from './plan.js';

/** The prover's work for each unit of the hunt's, which gives it about a third of the time. */
const PROOF_WORK = 1.5e-4;
const CARRIED_STONES = 60;

/** A hunt and a proof against one choice of parameters. Its parts in a checkpoint are those of a hunt. */
export class Attack {
  readonly prover: Prover;
  readonly cell: Cell;
  private readonly scheduler: EpochScheduler;
  private readonly restoredIslands: IslandState[];
  private readonly books: ProofBooks;

  constructor(
    private readonly run: Run<TunePlan>,
    params: Record<string, string>,
    seed: string,
    checkpoint: ReadonlyMap<string, unknown>,
    seedsFor: (cell: Cell) => Migrant[],
  ) {
    const { policy, machines, maxJobs, islands } = run.plan;
    const plan: Plan = {
      kind: 'hunt',
      policy,
      params,
      machines,
      maxJobs,
      islands,
      seed,
      grid: [],
      refine: 0,
      scoring: 'screened',
      cold: false,
    };
    this.scheduler = new EpochScheduler(plan, checkpoint, seedsFor);
    [this.cell] = this.scheduler.cells;
    const subject = { ...this.cell, maxJobs: Math.min(maxJobs, LIMITS.proofJobs) };
    this.books = new ProofBooks(run, checkpoint, [['prover', subject]]);
    [this.prover] = this.books.provers;
    this.restoredIslands = [...this.scheduler.busy];
  }

  /** The worst that the hunt or the proof has found. */
  get ratio(): number {
    const { worst } = this.prover.state;
    return Math.max(this.cell.record?.ratio ?? 1, worst ? strengthOf(worst).toNumber() : 1);
  }

  get isBusy(): boolean {
    return this.scheduler.busy.length > 0 || this.prover.work.pending > 0;
  }

  /** The worst instance of the proof, if the hunt has missed it, and then the hunt's few worst. */
  worst(count: number): Migrant[] {
    const { archive, machines, params, record } = this.cell;
    const proved = this.prover.state.worst;
    const isMissed = proved && strengthOf(proved).toNumber() > (record?.ratio ?? 0) + 1e-6;
    const hunted = new Population(archive).on(machines).map((member) => ({ ...member, params: coordinatesOf(params) }));
    // A family's smallest job may be finer than the search's grid.
    const missed = (isMissed ? [migrantOf(proved)] : []).map((migrant) => ({
      ...migrant,
      size: migrant.size.map((size) => Math.max(size, TICK)),
      ratio: this.ratio,
    }));
    return [...missed, ...hunted].slice(0, count);
  }

  /** What the next attack should start from, so that it need not breed its chains again. */
  get stones(): Migrant[] {
    const params = coordinatesOf(this.cell.params);
    return (this.cell.stones ?? [])
      .flatMap((stones) => stones.slice(0, CARRIED_STONES))
      .map(({ behaviour: _, children: __, ...genome }) => ({ ...genome, params }));
  }

  /** A step that was under way at the checkpoint. */
  restored(deadline: number | undefined): Step | undefined {
    const island = this.restoredIslands.shift();
    return island ? this.epochStep(island, deadline) : this.books.nextRestored(deadline);
  }

  nextEpoch(deadline: number | undefined): Step | undefined {
    // If a user's policy loops here, each epoch that was handed out takes seconds to find that.
    if (this.run.plan.policy.hash && this.cell.epochs === 1 && this.isBusy) return undefined;
    const island = this.scheduler.dispatch(0);
    return island && this.epochStep(island, deadline);
  }

  /** A step of the proof, until it has had its share. */
  nextProofStep(deadline: number | undefined): Step<Explored> | undefined {
    const { done, pending } = this.prover.work;
    const work = Math.min(TASK_WORK, Math.floor(PROOF_WORK * this.cell.work - done - pending));
    return work > 0 ? this.books.next(this.prover, work, deadline) : undefined;
  }

  save(): [string, unknown][] {
    return [...this.scheduler.takeCheckpoint(), ...this.books.takeCheckpoint()];
  }

  private epochStep(island: IslandState, deadline: number | undefined): Step<EpochResult> {
    const { scheduler } = this;
    const fold = (result: EpochResult): boolean => {
      scheduler.commit(result);
      return false;
    };
    return { task: epochTask(this.run.plan, this.cell.params, scheduler.epochOf(island), deadline), fold };
  }
}
