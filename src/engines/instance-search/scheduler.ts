/** What the scheduler remembers of one way to spend work. */
export interface Arm {
  work: number;
  /** What that work has added to the archive. */
  yield: number;
  /** The arm with the least goes next. */
  turn: number;
}

/**
 * A bandit that shares work among its choices. Part of it follows what each has yielded for its work in this search.
 * The rest is spread by their weights alone, since a rare leap pays long after it was first tried.
 */
export class Scheduler<Choice> {
  private readonly entries: { choice: Choice; arm: Arm; weight: number }[] = [];
  private chosen = 0;

  constructor(
    /** By name. They outlive the scheduler. */
    private readonly arms: Record<string, Arm>,
    private readonly evenShare: number,
  ) {}

  /** A new arm starts level with the others. One without weight is never chosen. */
  add(name: string, choice: Choice, weight = 1): void {
    if (weight === 0) return;
    this.arms[name] ??= { work: 0, yield: 0, turn: 0 };
    this.entries.push({ choice, arm: this.arms[name], weight });
  }

  next(): Choice {
    const { entries } = this;
    this.chosen = 0;
    for (let place = 1; place < entries.length; place++)
      if (entries[place].arm.turn < entries[this.chosen].arm.turn) this.chosen = place;
    return entries[this.chosen].choice;
  }

  /** Hears how the last choice did. */
  note(work: number, gained: number): void {
    const { entries, evenShare } = this;
    const { arm, weight } = entries[this.chosen];
    arm.work += work;
    arm.yield += gained;
    let [weights, merits, earliest] = [0, Number.MIN_VALUE, Number.POSITIVE_INFINITY];
    for (const other of entries) {
      weights += other.weight;
      merits += other.weight * rateOf(other.arm);
      if (other.arm !== arm) earliest = Math.min(earliest, other.arm.turn);
    }
    arm.turn += work / (weight * (evenShare / weights + ((1 - evenShare) * rateOf(arm)) / merits));
    // Turns count from the earliest, so that a new arm has none to make up.
    earliest = Math.min(earliest, arm.turn);
    for (const other of entries) other.arm.turn -= earliest;
  }
}

function rateOf(arm: Arm): number {
  return arm.yield / (arm.work + 1);
}
