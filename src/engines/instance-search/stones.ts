import type { Random } from '../../core/random.js';
import type { GenomeData } from './genome.js';
import type { Style } from './styles.js';

/** A bad instance without idle jobs, kept for what may be bred from it. */
export interface Stone extends GenomeData {
  /** A hash of the policy's sequence of starts and kills. */
  behaviour: number;
  /** How many of its restarts lose work. An older run's stones do not say. */
  losses?: number;
  /** A hash of which jobs those are, and when. They do not say that either. */
  pattern?: number;
  /** How many children it has had. */
  children: number;
  /** It is bad for the eased policy, and its ratio says nothing about the real one. */
  isEased?: boolean;
}

/** Where a stone stands. */
export interface Shape {
  machines: number;
  /** Without the tiny ones, or one case would fill a ladder for each number of those. */
  jobs: number;
  losses: number;
  /** Shapes that differ in this alone share a ladder. */
  pattern?: number;
  isEased?: boolean;
}

/** Ratios this close are those of one vertex. */
export const SAME_STONE = 3e-6;
/** A job up to this share of OPT is there for its effect on the policy, and not for its work. */
export const TINY = 1e-5;
export const MOST_STONES = 1000;
const LEAST_RATIO = 1.05;
const LEAST_WINDOW = 0.003;

interface Ladder {
  /** Best first, and never empty. */
  stones: Stone[];
  /** What its shape adds to a stone's worth. */
  bonus: number;
}

/** Stepping stones, ranked in ladders. Within a ladder, no two stones have the same behaviour. */
export class Stones {
  /** The best ratio against the real policy. */
  lead = 1;
  count = 0;
  private readonly real: Ladder[] = [];
  /** By their number of machines. */
  private readonly eased: (Ladder[] | undefined)[] = [];
  private readonly byShape = new Map<number, Ladder>();

  constructor(
    readonly style: Style,
    stones: readonly Stone[] = [],
    private readonly most: number = MOST_STONES,
  ) {
    for (const stone of stones) if (!(style.ladders && this.absorbs(stone))) this.insert({ ...stone });
  }

  /** The real ones come first. */
  get list(): Stone[] {
    return [this.real, ...this.eased].flatMap((ladders) => ladders ?? []).flatMap(({ stones }) => stones);
  }

  /** The ratio that a newcomer needs. */
  floor(shape: Shape): number {
    return this.floorGiven(shape, this.lastOfPattern(shape));
  }

  has(shape: Shape, ratio: number): boolean {
    return this.twinOf(shape, ratio) !== undefined;
  }

  /** Returns whether the stone is new. */
  offer(stone: Stone): boolean {
    const shape = shapeOf(stone);
    const last = this.lastOfPattern(shape);
    const floor = this.floorGiven(shape, last);
    if (stone.ratio < floor - SAME_STONE || (this.style.ladders && this.absorbs(stone))) return false;
    const stones = this.stonesOf(shape);
    const rival = stones.find(({ behaviour }) => behaviour === stone.behaviour) ?? last;
    if (stone.ratio < (rival?.ratio ?? floor) + SAME_STONE) return false;
    if (rival) this.count -= stones.splice(stones.indexOf(rival), 1).length;
    this.insert(stone);
    return true;
  }

  /** Counts one more child for it. It is of the eased policy on so many machines if that is given, and else of the real one. */
  takeParent(random: Random, easedMachines?: number): Stone | undefined {
    const { style } = this;
    const ladders = easedMachines === undefined ? this.real : this.eased[easedMachines];
    if (!ladders?.length) return undefined;
    let [parent] = ladders[0].stones;
    // A crowded ladder is narrow, and then so is the wear.
    const depth = style.ladders ? style.window : Math.max(LEAST_WINDOW, this.lead - this.floor(shapeOf(parent)));
    const wear = (style.wear * depth) / style.window;
    for (let round = 0, most = Number.NEGATIVE_INFINITY; round < style.tournament; round++) {
      const ladder = ladders[random.below(ladders.length)];
      const stone = ladder.stones[random.below(ladder.stones.length)];
      const promise = this.worthOf(stone, ladder) - wear * Math.log(1 + stone.children);
      if (promise > most) [parent, most] = [stone, promise];
    }
    parent.children++;
    return parent;
  }

  /** The same among the real stones above a ratio, unless they are worn out. */
  takeParentAbove(ratio: number, random: Random): Stone | undefined {
    const above: Stone[] = [];
    for (const { stones } of this.real)
      for (let rank = 0; rank < stones.length && stones[rank].ratio > ratio; rank++) above.push(stones[rank]);
    const promise = (stone: Stone): number => stone.ratio - this.style.wear * Math.log(1 + stone.children);
    let parent: Stone | undefined;
    for (let round = 0; round < this.style.tournament && above.length > 0; round++) {
      const rival = above[random.below(above.length)];
      if (!parent || promise(rival) > promise(parent)) parent = rival;
    }
    if (!parent || promise(parent) < ratio - (this.style.ladders?.mostWear ?? 0)) return undefined;
    parent.children++;
    return parent;
  }

  private floorGiven(shape: Shape, lastOfPattern: Stone | undefined): number {
    const { width, window } = this.style;
    const rival = lastOfPattern ?? this.stonesOf(shape)[width - 1];
    return Math.max(rival?.ratio ?? LEAST_RATIO, this.lead - window);
  }

  /** A stone that ties takes the place of its twin, so that the plateau is wandered. */
  private absorbs(stone: Stone): boolean {
    const twin = this.twinOf(shapeOf(stone), stone.ratio);
    if (twin) Object.assign(twin, stone, { children: twin.children });
    return twin !== undefined;
  }

  private twinOf(shape: Shape, ratio: number): Stone | undefined {
    const isByPattern = this.style.ladders?.placesForPattern !== undefined;
    return this.stonesOf(shape).find(
      (stone) => isTie(stone.ratio, ratio) && (!isByPattern || stone.pattern === shape.pattern),
    );
  }

  /** The stone that a newcomer must push out, if its pattern has no place left. */
  private lastOfPattern(shape: Shape): Stone | undefined {
    let places = this.style.ladders?.placesForPattern;
    if (places === undefined) return undefined;
    for (const stone of this.stonesOf(shape)) if (stone.pattern === shape.pattern && --places === 0) return stone;
    return undefined;
  }

  private keyOf({ machines, jobs, losses, isEased }: Shape): number {
    return this.style.ladders ? (jobs * 64 + Math.min(losses, jobs)) * 64 + (isEased ? machines : 0) : 0;
  }

  private stonesOf(shape: Shape): Stone[] {
    return this.byShape.get(this.keyOf(shape))?.stones ?? [];
  }

  private worthOf({ ratio }: Stone, { stones, bonus }: Ladder): number {
    return ratio + bonus + (this.style.ladders?.worth.top ?? 0) * stones[0].ratio;
  }

  private newLadder(shape: Shape): Ladder {
    const { machines, jobs, losses, isEased } = shape;
    const worth = this.style.ladders?.worth;
    const bonus = worth ? worth.job * jobs + (losses === 0 ? worth.noLoss : worth.loss * Math.min(losses, jobs)) : 0;
    const ladder = { stones: [], bonus };
    this.byShape.set(this.keyOf(shape), ladder);
    if (isEased) this.eased[machines] = [...(this.eased[machines] ?? []), ladder];
    else this.real.push(ladder);
    return ladder;
  }

  private insert(stone: Stone): void {
    const { width, window } = this.style;
    const shape = shapeOf(stone);
    const { stones } = this.byShape.get(this.keyOf(shape)) ?? this.newLadder(shape);
    const place = stones.findIndex(({ ratio }) => ratio < stone.ratio);
    stones.splice(place < 0 ? stones.length : place, 0, stone);
    if (!stone.isEased) this.lead = Math.max(this.lead, stone.ratio);
    this.count++;
    const kept = Math.min(width, stones.findLastIndex(({ ratio }) => ratio >= this.lead - window) + 1);
    this.count -= stones.splice(Math.max(1, kept)).length;
    if (this.count > this.most) this.count -= this.weakest()?.stones.splice(-1).length ?? 0;
  }

  /** The ladder whose last stone is worth least. Each keeps its first. */
  private weakest(): Ladder | undefined {
    const worth = (ladder: Ladder): number => this.worthOf(ladder.stones[ladder.stones.length - 1], ladder);
    let weakest: Ladder | undefined;
    for (const ladder of this.byShape.values())
      if (ladder.stones.length > 1 && (!weakest || worth(ladder) < worth(weakest))) weakest = ladder;
    return weakest;
  }
}

export function isTie(ratio: number, other: number): boolean {
  return Math.abs(ratio - other) < SAME_STONE;
}

export function shapeOf({ machines, size, restarts, losses = restarts, pattern, isEased }: Stone): Shape {
  return { machines, jobs: countSizeable(size, size.length), losses, pattern, isEased };
}

export function countSizeable(size: ArrayLike<number>, count: number): number {
  let jobs = 0;
  for (let job = 0; job < count; job++) if (size[job] > TINY) jobs++;
  return jobs;
}
