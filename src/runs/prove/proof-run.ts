import { InputError } from '../../core/errors.js';
import { type Finding, strengthOf } from '../../core/findings/finding.js';
import { describePolicy } from '../../core/policies/target.js';
import { saveFinding } from '../../store/findings.js';
import { saveProof } from '../../store/proofs.js';
import { addImprovement, saveCell } from '../../store/runs.js';
import { nothingCameBack, type Run, type Step, type Work, type WorkProgress } from '../engine/work.js';
import { TASK_WORK } from './batches.js';
import { ProofBooks } from './books.js';
import { workLeft } from './estimate.js';
import { headStart, needsHeadStart } from './head-start.js';
import { isRefuted, type ProofPlan } from './plan.js';
import type { Prover } from './prover.js';
import { PROVER_PART } from './state.js';

/** The run behind `prove`. */
export class ProofRun implements Work {
  private readonly books: ProofBooks;
  private readonly prover: Prover;
  private readonly workBefore: number;
  private savedWorst: Finding | undefined;
  private isEnding = false;
  /** The job count whose head start has been handed out. */
  private huntedFor = 0;

  constructor(private readonly run: Run<ProofPlan>) {
    const { params, machines, maxJobs } = run.plan;
    this.books = new ProofBooks(run, run.checkpoint, [[PROVER_PART, { params, machines: machines[0], maxJobs }]]);
    [this.prover] = this.books.provers;
    this.workBefore = this.prover.work.done;
    this.savedWorst = this.prover.state.worst;
  }

  get isDone(): boolean {
    return this.prover.isOver || isRefuted(this.run.plan, this.prover.state.worst);
  }

  get hasResult(): boolean {
    return this.prover.state.worst !== undefined;
  }

  get progress(): WorkProgress {
    const { books, prover, savedWorst } = this;
    const { clock, plan } = this.run;
    const ratio = savedWorst && strengthOf(savedWorst);
    const rate = (prover.work.done - this.workBefore) / (clock.seconds - clock.secondsBefore);
    const secondsLeft = Math.min(workLeft(prover.state, plan.maxJobs) / rate, clock.budget - clock.seconds);
    return {
      ratio: ratio?.toNumber(),
      exactRatio: ratio?.toString(),
      candidates: prover.work.done,
      cells: 1,
      cellsSearched: Number(this.hasResult),
      provedUpTo: books.savedUpTo(prover),
      secondsLeft: Number.isFinite(secondsLeft) ? Math.max(0, secondsLeft) : undefined,
    };
  }

  next(): Step | undefined {
    const { books, prover } = this;
    const { clock, plan } = this.run;
    const deadline = clock.deadlineAt(clock.budget);
    const restored = books.nextRestored(deadline);
    if (restored) return restored;
    const isSpent = clock.seconds > clock.budget || prover.work.done >= (plan.candidates ?? Number.POSITIVE_INFINITY);
    if (isSpent && this.hasResult) return undefined;
    if (!needsHeadStart(prover)) return books.next(prover, TASK_WORK, deadline);
    if (this.huntedFor === prover.provedUpTo + 1) return undefined;
    this.huntedFor = prover.provedUpTo + 1;
    return headStart(this.run, prover, deadline);
  }

  async finish(): Promise<void> {
    const { state, subject } = this.prover;
    const { plan, clock } = this.run;
    this.isEnding = true;
    if (state.refusal !== undefined && !isRefuted(plan, state.worst)) {
      const policy = describePolicy({ ...plan.policy, params: plan.params });
      throw new InputError(
        `${policy} cannot be proved for ${state.finished.length + 1} jobs on ${subject.machines} machines: ${state.refusal}`,
      );
    }
    if (!state.worst && !clock.isInterrupted) throw nothingCameBack(this.run);
  }

  save(): [string, unknown][] {
    const { db, id, clock } = this.run;
    const { state, subject, provedUpTo, work } = this.prover;
    const { worst } = state;
    const effort = { cell: 0, seconds: clock.seconds, candidates: work.done };
    if (worst && worst !== this.savedWorst) {
      saveFinding(db, worst, false);
      addImprovement(db, id, { ...effort, ratio: strengthOf(worst).toNumber() });
    }
    const proof = provedUpTo > this.books.savedUpTo(this.prover) || this.isEnding ? this.prover.proof : undefined;
    for (const witness of proof?.witnesses ?? []) saveFinding(db, witness, true);
    if (proof) saveProof(db, proof, this.isEnding);
    saveCell(db, id, { ...subject, ...effort, zoom: 0, finding: worst?.id ?? null });
    this.savedWorst = worst;
    return this.books.takeCheckpoint();
  }
}
