import type { Explored } from '../../engines/prover/explore.js';
import type { Run, Step } from '../engine/work.js';
import { Prover, type Subject } from './prover.js';

/**
 * The provers of a run, and their books: the steps that were under way at the checkpoint, the turn of each new step,
 * and how far each proof had come when it was last saved.
 */
export class ProofBooks {
  /** In the order of their subjects. */
  readonly provers: readonly Prover[];
  private readonly parts: readonly string[];
  /** Oldest first. */
  private readonly restored: ReturnType<Prover['restoredSteps']>;
  private readonly saved = new Map<Prover, number>();
  private turns: number;

  /** Each subject comes with the name of its part in the checkpoint. */
  constructor(run: Run, checkpoint: ReadonlyMap<string, unknown>, subjects: readonly [string, Subject][]) {
    this.parts = subjects.map(([part]) => part);
    this.provers = subjects.map(([part, subject]) => new Prover(run, subject, checkpoint.get(part)));
    this.restored = this.provers.flatMap((prover) => prover.restoredSteps()).sort((a, b) => a.turn[1] - b.turn[1]);
    this.turns = this.restored.at(-1)?.turn[1] ?? 0;
    this.markSaved();
  }

  /** Whether the next restored step had been handed out before the run's other step of this number. */
  hasRestoredBefore(otherStep: number): boolean {
    return this.restored.length > 0 && this.restored[0].turn[0] <= otherStep;
  }

  nextRestored(deadline: number | undefined): Step<Explored> | undefined {
    return this.restored.shift()?.step(deadline);
  }

  /** A run that mixes these steps with others says how many of the others it has handed out. */
  next(prover: Prover, work: number, deadline: number | undefined, otherSteps = 0): Step<Explored> | undefined {
    const step = prover.next(work, [otherSteps, this.turns + 1], deadline);
    if (step) this.turns++;
    return step;
  }

  /** The job count that was proved at the last checkpoint. */
  savedUpTo(prover: Prover): number {
    return this.saved.get(prover) ?? 0;
  }

  takeCheckpoint(): [string, unknown][] {
    this.markSaved();
    return this.provers.map(({ state }, index) => [this.parts[index], state]);
  }

  private markSaved(): void {
    for (const prover of this.provers) this.saved.set(prover, prover.provedUpTo);
  }
}
