import { isPast } from '../../core/deadline.js';
import type { Finding } from '../../core/findings/finding.js';
import { LIMITS } from '../../core/limits.js';
import type { Explored } from '../../engines/prover/explore.js';
import { saveProof } from '../../store/proofs.js';
import { STOPPED } from '../engine/clock.js';
import type { Run, Step } from '../engine/work.js';
import { TASK_WORK } from '../prove/batches.js';
import { ProofBooks } from '../prove/books.js';
import type { Prover, Subject } from '../prove/prover.js';
import type { Plan } from './plan.js';
import type { EpochScheduler } from './scheduler.js';
import type { Cell } from './state.js';

/** The prover's work for each unit of the search's. That is about a sixth of a check's time, and a fiftieth of a hunt's. */
const PROOF_WORK = { check: 6e-5, hunt: 4e-6, sweep: 0 };
/** Enough for the first few job counts, in a run of any length. */
const LEAST_WORK = 3000;
const TINY_WORK = 30_000;

/** The proofs that a hunt or a check makes beside its search, one for each cell. */
export class SideProofs {
  readonly books: ProofBooks;
  private readonly provers: ReadonlyMap<Cell, Prover>;

  constructor(
    private readonly run: Run<Plan>,
    private readonly scheduler: EpochScheduler,
  ) {
    const { kind, threshold, anyMachines } = run.plan;
    // A hunt that is to stop at a ratio has no use for an upper bound, and a proof covers one count of machines.
    const cells =
      anyMachines || kind === 'sweep' || (kind === 'hunt' && threshold !== undefined) ? [] : scheduler.cells;
    const subjects = cells.map((cell): [string, Subject] => [
      `prover/${cell.index}`,
      { ...cell, maxJobs: Math.min(cell.maxJobs, LIMITS.proofJobs) },
    ]);
    this.books = new ProofBooks(run, run.checkpoint, subjects);
    this.provers = new Map(cells.map((cell, index) => [cell, this.books.provers[index]]));
  }

  /** The worst instance that each cell's proof has met. */
  get worst(): { cell: Cell; finding: Finding }[] {
    return [...this.provers].flatMap(([cell, { state }]) => (state.worst ? { cell, finding: state.worst } : []));
  }

  get refusals(): string[] {
    return [...new Set(this.books.provers.flatMap(({ state }) => state.refusal ?? []))];
  }

  next(deadline: number | undefined): Step<Explored> | undefined {
    for (const [cell, prover] of this.provers) {
      const work = this.workDue(cell, prover);
      const step = work > 0 ? this.books.next(prover, work, deadline, this.scheduler.tally.epochs) : undefined;
      if (!step) continue;
      const fold = async (explored: Explored): Promise<boolean> => {
        const isNews = await step.fold(explored);
        return (await this.hurry(cell, prover, deadline)) || isNews;
      };
      return { task: step.task, fold };
    }
    return undefined;
  }

  /** The size of the proof's next task, or 0 if it has had its share. */
  private workDue(cell: Cell, prover: Prover): number {
    const { done, pending } = prover.work;
    const work = Math.round(Math.min(TASK_WORK, Math.max(LEAST_WORK / 2, done)));
    const isDue = cell.record && done + pending + work / 2 <= LEAST_WORK + PROOF_WORK[this.run.plan.kind] * cell.work;
    return isDue ? work : 0;
  }

  /** The first job counts take a dozen tiny tasks, one after the other. Each would wait for a whole round of epochs. */
  private async hurry(cell: Cell, prover: Prover, deadline: number | undefined): Promise<boolean> {
    const { clock } = this.run;
    let isNews = false;
    while (prover.work.done < TINY_WORK && prover.work.pending === 0 && !isPast(deadline ?? Number.POSITIVE_INFINITY)) {
      const work = this.workDue(cell, prover);
      // It is folded in at once, so it takes no turn among the run's steps.
      const step = work > 0 ? prover.next(work, [0, 0], deadline) : undefined;
      const explored = step ? await clock.whileWorking(this.run.runHere(step.task), 'needed') : STOPPED;
      if (explored === STOPPED) break;
      if (await step?.fold(explored)) isNews = true;
    }
    return isNews;
  }

  save(): [string, unknown][] {
    const { books } = this;
    for (const prover of books.provers) {
      const proof = prover.provedUpTo > books.savedUpTo(prover) ? prover.proof : undefined;
      if (proof) saveProof(this.run.db, proof, false);
    }
    return books.takeCheckpoint();
  }
}
