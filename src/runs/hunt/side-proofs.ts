import { isPast } from '../../core/deadline.js';
import type { Finding } from '../../core/findings/finding.js';
import { LIMITS } from '../../core/limits.js';
import type { Explored } from '../../engines/prover/explore.js';
import { saveProof } from '../../store/proofs.js';
import { STOPPED } from '../engine/clock.js';
import type { Run, Step } from '../engine/work.js';
import { TASK_WORK } from '../prove/batches.js';
import { Prover } from '../prove/prover.js';
import type { Turn } from '../prove/state.js';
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
  private readonly provers = new Map<Cell, Prover>();
  private readonly saved = new Map<Prover, number>();
  /** The steps under way at the checkpoint, oldest first. */
  readonly restored: ReturnType<Prover['restoredSteps']>;
  private turns: number;

  constructor(
    private readonly run: Run<Plan>,
    private readonly scheduler: EpochScheduler,
  ) {
    const { kind, threshold } = run.plan;
    // A hunt that is to stop at a ratio has no use for an upper bound.
    const cells = kind === 'sweep' || (kind === 'hunt' && threshold !== undefined) ? [] : scheduler.cells;
    for (const cell of cells) {
      const subject = { ...cell, maxJobs: Math.min(cell.maxJobs, LIMITS.proofJobs) };
      const prover = new Prover(run, subject, run.checkpoint.get(`prover/${cell.index}`));
      this.provers.set(cell, prover);
      this.saved.set(prover, prover.provedUpTo);
    }
    this.restored = [...this.provers.values()]
      .flatMap((prover) => prover.restoredSteps())
      .sort((a, b) => a.turn[1] - b.turn[1]);
    this.turns = this.restored.at(-1)?.turn[1] ?? 0;
  }

  /** The worst instance that each cell's proof has met. */
  get worst(): { cell: Cell; finding: Finding }[] {
    return [...this.provers].flatMap(([cell, { state }]) => (state.worst ? { cell, finding: state.worst } : []));
  }

  get refusals(): string[] {
    return [...new Set([...this.provers.values()].flatMap(({ state }) => state.refusal ?? []))];
  }

  next(deadline: number | undefined): Step<Explored> | undefined {
    for (const [cell, prover] of this.provers) {
      const step = this.stepWithin(cell, prover, [this.scheduler.tally.epochs, this.turns + 1], deadline);
      if (!step) continue;
      this.turns++;
      const fold = async (explored: Explored): Promise<boolean> => {
        const isNews = await step.fold(explored);
        return (await this.hurry(cell, prover, deadline)) || isNews;
      };
      return { task: step.task, fold };
    }
    return undefined;
  }

  private stepWithin(cell: Cell, prover: Prover, turn: Turn, deadline: number | undefined): Step<Explored> | undefined {
    const { done, pending } = prover.work;
    const work = Math.round(Math.min(TASK_WORK, Math.max(LEAST_WORK / 2, done)));
    const isDue = cell.record && done + pending + work / 2 <= LEAST_WORK + PROOF_WORK[this.run.plan.kind] * cell.work;
    return isDue ? prover.next(work, turn, deadline) : undefined;
  }

  /** The first job counts take a dozen tiny tasks, one after the other. Each would wait for a whole round of epochs. */
  private async hurry(cell: Cell, prover: Prover, deadline: number | undefined): Promise<boolean> {
    const { clock } = this.run;
    let isNews = false;
    while (prover.work.done < TINY_WORK && prover.work.pending === 0 && !isPast(deadline ?? Number.POSITIVE_INFINITY)) {
      const step = this.stepWithin(cell, prover, [0, 0], deadline);
      const explored = step ? await clock.whileWorking(this.run.runHere(step.task), true) : STOPPED;
      if (explored === STOPPED) break;
      if (await step?.fold(explored)) isNews = true;
    }
    return isNews;
  }

  save(): [string, unknown][] {
    return [...this.provers].map(([cell, prover]) => {
      const proof = prover.provedUpTo === this.saved.get(prover) ? undefined : prover.proof;
      if (proof) saveProof(this.run.db, proof, false);
      this.saved.set(prover, prover.provedUpTo);
      return [`prover/${cell.index}`, prover.state];
    });
  }
}
