import { RunError } from '../../core/errors.js';
import { certify } from '../../core/findings/certify.js';
import { assignmentOf, type Finding, strengthOf } from '../../core/findings/finding.js';
import { type InstanceJson, instanceFromJson } from '../../core/model/instance.js';
import { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import { makeTarget, type Target } from '../../core/policies/target.js';
import type { Explored } from '../../engines/prover/explore.js';
import { isConfirmed, PROVER_REVISION, type Proof, proofOf, type Revised } from '../../engines/prover/proof.js';
import { STOPPED } from '../engine/clock.js';
import type { Run, Step } from '../engine/work.js';
import { dealt, TASK_WORK, WHOLE_TREE } from './batches.js';
import type { BranchBatch, ProverState, Turn } from './state.js';
import { EXPLORE, SHARPEN, type Unsharpened } from './tasks.js';

/** Each raise goes to the best vertex of a region. So many mean that the witnesses cannot be sharpened. */
const MOST_RAISES = 1000;
const WORTH_SHARING = 30_000;
const ONE_JOB = [{ release: '0', size: '1' }];

export interface Subject {
  params: Record<string, string>;
  machines: number;
  maxJobs: number;
}

/**
 * Finds the supremum for 1, 2, 3, ... jobs. It tries to prove that nothing exceeds the worst finding so far, and
 * where something does, sharpens that and goes on. What was proved for a lower ratio holds for the higher one.
 */
export class Prover {
  readonly state: ProverState;
  private readonly target: Target;

  constructor(
    private readonly run: Run,
    readonly subject: Subject,
    saved: unknown,
  ) {
    this.target = makeTarget(run.program(), subject.params);
    const state = saved as ProverState | undefined;
    // A prover that has since turned out to be wrong about policy files leaves nothing to go on from.
    const isUsable = state && isConfirmed(this.target.id, state);
    this.state = isUsable ? state : { revision: PROVER_REVISION, finished: [], ...untouched() };
  }

  get provedUpTo(): number {
    return this.state.finished.length;
  }

  get isOver(): boolean {
    return this.provedUpTo >= this.subject.maxJobs || this.state.refusal !== undefined;
  }

  /** The work done and the work handed out. */
  get work(): { done: number; pending: number } {
    const { finished, work, open } = this.state;
    return {
      done: finished.reduce((sum, level) => sum + level.work, work),
      pending: open.reduce((sum, { pending }) => sum + (pending?.work ?? 0), 0),
    };
  }

  get proof(): (Proof & Revised) | undefined {
    const { finished, revision } = this.state;
    const worst = finished.map((level) => level.worst);
    return worst.length > 0 ? { ...proofOf(this.target.id, this.subject.machines, worst), revision } : undefined;
  }

  /** The steps that were under way at the checkpoint. */
  restoredSteps(): { turn: Turn; step(deadline?: number): Step<Explored> }[] {
    return this.state.open.flatMap((batch) =>
      batch.pending ? { turn: batch.pending.turn, step: (deadline?: number) => this.stepFor(batch, deadline) } : [],
    );
  }

  next(work: number, turn: Turn, deadline?: number): Step<Explored> | undefined {
    const batch = this.isOver ? undefined : this.state.open.find(({ pending }) => !pending);
    if (!batch) return undefined;
    batch.pending = { ratio: String(this.ratio), work, turn };
    return this.stepFor(batch, deadline);
  }

  /** Takes an instance from elsewhere as the worst so far, if it is. It has no more jobs than the present count. */
  async offer(instance: InstanceJson, machineOf: number[]): Promise<undefined | typeof STOPPED> {
    const finding = await this.sharpen({ instance, machineOf, origin: 'prove' });
    if (finding === STOPPED) return STOPPED;
    if (this.ratio.lt(strengthOf(finding))) this.state.worst = finding;
    return undefined;
  }

  private get ratio(): Exact {
    return this.state.worst ? strengthOf(this.state.worst) : Exact.ONE;
  }

  private stepFor(batch: BranchBatch, deadline: number | undefined): Step<Explored> {
    const { ratio, work } = batch.pending as NonNullable<BranchBatch['pending']>;
    // Results are folded in order, so a task that cannot stop would hold up the whole search.
    const limit = this.run.plan.kind === 'prove' ? {} : { mostWork: work + TASK_WORK };
    const { machines } = this.subject;
    const input = { machines, jobs: this.provedUpTo + 1, ratio, branches: batch.branches, work, ...limit };
    return {
      task: { kind: EXPLORE, policy: this.target.id, input, deadline },
      fold: (explored) => this.commit(batch, explored, readBack(ratio)),
    };
  }

  private async commit(batch: BranchBatch, explored: Explored, asked: Exact): Promise<boolean> {
    const { state } = this;
    const worst = await this.worstAfter(explored, asked);
    if (worst === STOPPED) return false;
    const isRaised = worst !== state.worst;
    state.worst = worst;
    state.work += explored.work;
    state.refusal ??= explored.refusal;
    state.hiddenState ??= explored.hiddenState;
    if (isRaised && ++state.raises > MOST_RAISES)
      state.refusal ??= 'its worst cases cannot be sharpened to their limit';
    const others = state.open.filter((other) => other !== batch);
    const room = state.work < WORTH_SHARING ? 1 : Math.min(4, this.run.plan.islands - others.length);
    const piles = dealt(explored.branches, Math.max(1, room));
    state.open = [...others, ...piles.map((branches) => ({ branches }))];
    if (state.open.length > 0 || state.refusal !== undefined) return isRaised;
    state.finished.push({ worst, work: state.work });
    Object.assign(state, untouched());
    return true;
  }

  private async worstAfter({ counterexample }: Explored, asked: Exact): Promise<Finding | typeof STOPPED> {
    const { worst } = this.state;
    if (!counterexample)
      return worst ?? this.sharpened(this.certified({ machines: this.subject.machines, jobs: ONE_JOB }));
    const finding = this.certified(counterexample);
    if (strengthOf(finding).le(asked))
      throw new RunError(
        `the prover offered an instance as worse than ${asked}, but its exact ratio is ${finding.ratio.exact}`,
      );
    // Another task may have raised the ratio meanwhile. The branch is then simply tried again.
    return worst && strengthOf(finding).le(strengthOf(worst)) ? worst : this.sharpened(finding);
  }

  private certified(instance: InstanceJson): Finding {
    return certify(this.target, instanceFromJson(instance), 'prove');
  }

  private sharpened({ instance, optSchedule, origin }: Finding): Promise<Finding | typeof STOPPED> {
    return this.sharpen({ instance, machineOf: assignmentOf(optSchedule), origin });
  }

  private sharpen(input: Unsharpened): Promise<Finding | typeof STOPPED> {
    return this.run.clock.whileWorking(
      this.run.runHere({ kind: SHARPEN, policy: this.target.id, input }),
      this.state.worst ? 'step' : 'needed',
    );
  }
}

function untouched(): Pick<ProverState, 'open' | 'work' | 'raises'> {
  return { open: [{ branches: [WHOLE_TREE] }], work: 0, raises: 0 };
}
