import type { GenomeData } from './genome.js';
import type { Random } from './random.js';

/** A near-worst instance, kept for what may be bred from it. */
export interface Stone extends GenomeData {
  /** A hash of the policy's sequence of starts and kills. */
  behaviour: number;
  /** How many children it has had. */
  children: number;
}

export interface Style {
  /** The least size in a programme, as a share of OPT. Without one, a new job shrinks away before it comes to matter. */
  smallest: number;
  /** How far below the best a ratio may lie. */
  window: number;
  /** The share of the window that a parent loses each time the number of its children grows e-fold. */
  wear: number;
}

/** The first finds chains that begin with tiny jobs. The second finds several sizeable jobs that only work together. */
export const STYLES: readonly Style[] = [
  { smallest: 0, window: 0.03, wear: 0.08 },
  { smallest: 0.04, window: 0.05, wear: 0.3 },
];

export const MOST_STONES = 150;
const LEAST_WINDOW = 0.003;
const TOURNAMENT = 8;
const SAME_STONE = 1e-6;

/**
 * Stepping stones: the best instance for each behaviour of the policy, among those that come near the leader.
 * The deepest worst cases are long chains of restarts, whose shorter relatives score just below some small trap.
 */
export class Stones {
  /** Best first. */
  readonly list: Stone[];
  private readonly byBehaviour: Map<number, Stone>;

  constructor(
    readonly style: Style,
    stones: readonly Stone[] = [],
  ) {
    this.list = stones.map((stone) => ({ ...stone }));
    this.byBehaviour = new Map(this.list.map((stone) => [stone.behaviour, stone]));
  }

  get lead(): number {
    return this.list[0]?.ratio ?? 1;
  }

  /** The ratio that a newcomer needs. */
  get floor(): number {
    return Math.max(this.lead - this.style.window, this.list[MOST_STONES - 1]?.ratio ?? 0);
  }

  wants(behaviour: number, ratio: number): boolean {
    return ratio > this.floor && ratio > (this.byBehaviour.get(behaviour)?.ratio ?? 0) + SAME_STONE;
  }

  /** The stone must be wanted. */
  add(stone: Stone): void {
    const { list, byBehaviour } = this;
    const old = byBehaviour.get(stone.behaviour);
    if (old) list.splice(list.indexOf(old), 1);
    const place = list.findIndex(({ ratio }) => ratio < stone.ratio);
    list.splice(place < 0 ? list.length : place, 0, stone);
    byBehaviour.set(stone.behaviour, stone);
    const kept = Math.min(MOST_STONES, list.findLastIndex(({ ratio }) => ratio >= this.lead - this.style.window) + 1);
    for (const { behaviour } of list.splice(kept)) byBehaviour.delete(behaviour);
  }

  /** Takes in another island's stones, and what it knows of how often they were tried. */
  merge(others: readonly Stone[]): this {
    for (const other of others) {
      const own = this.byBehaviour.get(other.behaviour);
      if (this.wants(other.behaviour, other.ratio)) this.add({ ...other });
      else if (own && own.ratio < other.ratio + SAME_STONE) own.children = Math.max(own.children, other.children);
    }
    return this;
  }

  private any(random: Random): Stone {
    return this.list[random.below(this.list.length)];
  }

  /** Favours a high ratio and few children so far, and counts one more. There must be a stone. */
  takeParent(random: Random): Stone {
    const wear = this.style.wear * Math.max(LEAST_WINDOW, this.lead - this.floor);
    const promise = ({ ratio, children }: Stone): number => ratio - wear * Math.log(1 + children);
    let parent = this.any(random);
    for (let round = 1; round < TOURNAMENT; round++) {
      const rival = this.any(random);
      if (promise(rival) > promise(parent)) parent = rival;
    }
    parent.children++;
    return parent;
  }
}
