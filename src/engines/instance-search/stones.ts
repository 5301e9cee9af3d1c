import type { GenomeData } from './genome.js';
import type { Random } from './random.js';
import type { Style } from './styles.js';

/** A bad instance without idle jobs, kept for what may be bred from it. */
export interface Stone extends GenomeData {
  /** A hash of the policy's sequence of starts and kills. */
  behaviour: number;
  /** How many children it has had. */
  children: number;
  /** It is bad for the eased policy, and its ratio says nothing about the real one. */
  isEased?: boolean;
}

/** Where a stone stands. */
export interface Shape {
  /** Without the tiny ones, or one case would fill a ladder for each number of those. */
  jobs: number;
  restarts: number;
  isEased?: boolean;
}

/** Ratios this close are those of one vertex. */
export const SAME_STONE = 3e-6;
/** A job up to this share of OPT is there for its effect on the policy, and not for its work. */
export const TINY = 1e-5;
export const MOST_STONES = 1000;
/** The eased policy's ladders are this many times as wide, since most parents come from there. */
const EASED_WIDTH = 2;
const LEAST_RATIO = 1.05;
const LEAST_WINDOW = 0.003;
/** A stone counts for less in a ladder with a high top, so that the low ladders get their turn. */
const SHARE_OF_TOP = 0.3;
/** On a plateau, a run without a restart has little more to show. */
const NO_RESTART = 0.03;

/** Stepping stones, ranked in ladders. Within a ladder, no two stones have the same behaviour. */
export class Stones {
  /** The best ratio against the real policy. */
  lead = 1;
  count = 0;
  /** Each is best first, and none is empty. */
  private readonly real: Stone[][] = [];
  private readonly eased: Stone[][] = [];
  private readonly byShape = new Map<number, Stone[]>();

  constructor(
    readonly style: Style,
    stones: readonly Stone[] = [],
    private readonly most: number = MOST_STONES,
  ) {
    for (const stone of stones) if (!(style.ladders && this.absorbs(stone))) this.insert({ ...stone });
  }

  get list(): Stone[] {
    return [...this.real, ...this.eased].flat();
  }

  /** The ratio that a newcomer needs. */
  floor(shape: Shape): number {
    return Math.max(this.ladderOf(shape)[this.widthOf(shape) - 1]?.ratio ?? LEAST_RATIO, this.lead - this.style.window);
  }

  has(shape: Shape, ratio: number): boolean {
    return this.ladderOf(shape).some((stone) => isTie(stone.ratio, ratio));
  }

  /** Returns whether the stone is new. */
  offer(stone: Stone): boolean {
    const shape = shapeOf(stone);
    const floor = this.floor(shape);
    if (stone.ratio < floor - SAME_STONE || (this.style.ladders && this.absorbs(stone))) return false;
    const ladder = this.ladderOf(shape);
    const alike = ladder.findIndex(({ behaviour }) => behaviour === stone.behaviour);
    if (stone.ratio < (alike < 0 ? floor : ladder[alike].ratio) + SAME_STONE) return false;
    if (alike >= 0) this.count -= ladder.splice(alike, 1).length;
    this.insert(stone);
    return true;
  }

  /** Counts one more child for it. There must be a stone. */
  takeParent(random: Random): Stone {
    const { style } = this;
    const easedChance = style.ladders?.easedChance ?? 0;
    const isEased = this.eased.length > 0 && (this.real.length === 0 || random.uniform() < easedChance);
    const ladders = isEased ? this.eased : this.real;
    const [first] = ladders;
    // A crowded ladder is narrow, and then so is the wear.
    const depth = Math.max(LEAST_WINDOW, this.lead - this.floor(shapeOf(first[0])));
    const wear = style.ladders ? style.wear : (style.wear * depth) / style.window;
    let parent = first[0];
    for (let round = 0, most = Number.NEGATIVE_INFINITY; round < style.tournament; round++) {
      const ladder = ladders[random.below(ladders.length)];
      const stone = ladder[random.below(ladder.length)];
      const promise = this.worthOf(stone, ladder) - wear * Math.log(1 + stone.children);
      if (promise > most) [parent, most] = [stone, promise];
    }
    parent.children++;
    return parent;
  }

  /** The same among the real stones above a ratio, unless they are worn out. */
  takeParentAbove(ratio: number, random: Random): Stone | undefined {
    const above = this.real.flatMap((ladder) =>
      ladder[0].ratio > ratio ? ladder.filter((stone) => stone.ratio > ratio) : [],
    );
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

  /** A stone that ties takes the place of its twin, so that the plateau is wandered. */
  private absorbs(stone: Stone): boolean {
    const twin = this.ladderOf(shapeOf(stone)).find(({ ratio }) => isTie(ratio, stone.ratio));
    if (twin) Object.assign(twin, stone, { children: twin.children });
    return twin !== undefined;
  }

  private widthOf({ isEased }: Pick<Shape, 'isEased'>): number {
    return this.style.width * (isEased ? EASED_WIDTH : 1);
  }

  private keyOf({ jobs, restarts, isEased }: Shape): number {
    return this.style.ladders ? (jobs * 64 + Math.min(restarts, jobs)) * 2 + (isEased ? 1 : 0) : 0;
  }

  private ladderOf(shape: Shape): Stone[] {
    return this.byShape.get(this.keyOf(shape)) ?? [];
  }

  private worthOf({ ratio, restarts }: Stone, [top]: readonly Stone[]): number {
    const { ladders } = this.style;
    if (!ladders) return ratio;
    return ratio - SHARE_OF_TOP * top.ratio + (restarts === 0 ? -NO_RESTART : ladders.forRestart * restarts);
  }

  private insert(stone: Stone): void {
    const { window } = this.style;
    const width = this.widthOf(stone);
    const key = this.keyOf(shapeOf(stone));
    const ladder = this.byShape.get(key) ?? [];
    if (!this.byShape.has(key)) (stone.isEased ? this.eased : this.real).push(ladder);
    this.byShape.set(key, ladder);
    const place = ladder.findIndex(({ ratio }) => ratio < stone.ratio);
    ladder.splice(place < 0 ? ladder.length : place, 0, stone);
    if (!stone.isEased) this.lead = Math.max(this.lead, stone.ratio);
    this.count++;
    const kept = Math.min(width, ladder.findLastIndex(({ ratio }) => ratio >= this.lead - window) + 1);
    this.count -= ladder.splice(Math.max(1, kept)).length;
    if (this.count > this.most) this.count -= this.weakest()?.splice(-1).length ?? 0;
  }

  /** The ladder whose last stone is worth least. Each keeps its first. */
  private weakest(): Stone[] | undefined {
    const worth = (ladder: Stone[]): number => this.worthOf(ladder[ladder.length - 1], ladder);
    let weakest: Stone[] | undefined;
    for (const ladder of this.byShape.values())
      if (ladder.length > 1 && (!weakest || worth(ladder) < worth(weakest))) weakest = ladder;
    return weakest;
  }
}

export function isTie(ratio: number, other: number): boolean {
  return Math.abs(ratio - other) < SAME_STONE;
}

function shapeOf({ size, restarts, isEased }: GenomeData & Pick<Stone, 'isEased'>): Shape {
  return { jobs: countSizeable(size, size.length), restarts, isEased };
}

export function countSizeable(size: ArrayLike<number>, count: number): number {
  let jobs = 0;
  for (let job = 0; job < count; job++) if (size[job] > TINY) jobs++;
  return jobs;
}
