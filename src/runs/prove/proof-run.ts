import { InputError } from '../../core/errors.js';
import { type Finding, strengthOf } from '../../core/findings/finding.js';
import { describePolicy } from '../../core/policies/target.js';
import type { Explored } from '../../engines/prover/explore.js';
import { saveFinding } from '../../store/findings.js';
import { saveProof } from '../../store/proofs.js';
import { addImprovement, saveCell } from '../../store/runs.js';
import { nothingCameBack, type Run, type Step, type Work, type WorkProgress } from '../engine/work.js';
import { TASK_WORK } from './batches.js';
import { workLeft } from './estimate.js';
import { isRefuted, type ProofPlan } from './plan.js';
import { Prover } from './prover.js';
import { PROVER_PART } from './state.js';

/** The run behind `prove`. */
export class ProofRun implements Work {
  private readonly prover: Prover;
  private readonly restored: ReturnType<Prover['restoredSteps']>;
  private readonly workBefore: number;
  private saved: { worst?: Finding; provedUpTo: number };
  private turns: number;
  private isEnding = false;

  constructor(private readonly run: Run<ProofPlan>) {
    const { params, machines, maxJobs } = run.plan;
    this.prover = new Prover(run, { params, machines: machines[0], maxJobs }, run.checkpoint.get(PROVER_PART));
    this.restored = this.prover.restoredSteps().sort((a, b) => a.turn[1] - b.turn[1]);
    this.turns = this.restored.at(-1)?.turn[1] ?? 0;
    this.workBefore = this.prover.work.done;
    this.saved = { worst: this.prover.state.worst, provedUpTo: this.prover.provedUpTo };
  }

  get isDone(): boolean {
    return this.prover.isOver || isRefuted(this.run.plan, this.prover.state.worst);
  }

  get hasResult(): boolean {
    return this.prover.state.worst !== undefined;
  }

  get progress(): WorkProgress {
    const { prover, saved } = this;
    const { clock, plan } = this.run;
    const ratio = saved.worst && strengthOf(saved.worst);
    const rate = (prover.work.done - this.workBefore) / (clock.seconds - clock.secondsBefore);
    const secondsLeft = Math.min(workLeft(prover.state, plan.maxJobs) / rate, clock.budget - clock.seconds);
    return {
      ...{ ratio: ratio?.toNumber(), exactRatio: ratio?.toString(), candidates: prover.work.done },
      ...{ cells: 1, cellsSearched: Number(this.hasResult), provedUpTo: saved.provedUpTo },
      secondsLeft: Number.isFinite(secondsLeft) ? Math.max(0, secondsLeft) : undefined,
    };
  }

  next(): Step<Explored> | undefined {
    const { prover } = this;
    const { clock, plan } = this.run;
    const deadline = clock.deadlineAt(clock.budget);
    const restored = this.restored.shift();
    if (restored) return restored.step(deadline);
    const isSpent = clock.seconds > clock.budget || prover.work.done >= (plan.candidates ?? Number.POSITIVE_INFINITY);
    return isSpent && this.hasResult ? undefined : prover.next(TASK_WORK, [0, ++this.turns], deadline);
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
    if (worst && worst !== this.saved.worst) {
      saveFinding(db, worst, false);
      addImprovement(db, id, { ...effort, ratio: strengthOf(worst).toNumber() });
    }
    const proof = provedUpTo > this.saved.provedUpTo || this.isEnding ? this.prover.proof : undefined;
    for (const witness of proof?.witnesses ?? []) saveFinding(db, witness, true);
    if (proof) saveProof(db, proof, this.isEnding);
    saveCell(db, id, { ...subject, ...effort, zoom: 0, finding: worst?.id ?? null });
    this.saved = { worst, provedUpTo };
    return [[PROVER_PART, state]];
  }
}
