import { type Admission, dropIdleJobs, type Space } from './admission.js';
import type { Genome } from './genome.js';
import { Leaps, STONE_MARGIN } from './leaps.js';
import { type Plateau, plateauAmong } from './plateau.js';
import { countSizeable, SAME_STONE, type Shape, type Stone, Stones, TINY } from './stones.js';
import { plateauStyle, reachOf, STYLES } from './styles.js';
import type { SearchTools } from './tools.js';

/** What a step costs beside its simulations and pivots. */
const STEP_WORK = 4000;
const STEPS_BETWEEN_LOOKS = 64;
const PATIENCE = 2;
/** With the limit on sizes lifted, a stone this close to the leader may overtake it. */
const RELEASE_GAIN = 0.015;

// Near the leader, every child gets a programme.
const JITTER_CHANCE = 0.2;
const SOLVE_CHANCE = 0.7;
/** Half of all leaps land in a region that was solved before. A second try may still leave it by another row. */
const RETRY_CHANCE = 0.05;

// On a plateau there are many more stones, so children are sifted. A programme costs ten times as much as a run, and
// seldom gains much on a child whose own ratio is far below its ladder, or that has lost a restart.
/** A child may lie this far below, plus an exponential draw with the second mean. */
const REACH = 0.05;
const MORE_REACH = 0.035;
const FEWER_RESTARTS_CHANCE = 0.2;
const SECOND_LEAP_CHANCE = 0.15;
/** For a child to be just beyond a comparison that holds its parent back. */
const CROSSING_CHANCE = 0.06;
/** For a child to be tried on the eased policy if its parent is for the real one, or the other way round. */
const SWITCH_CHANCE = 0.15;
/** For a parent to be one of those that have left the plateau already. */
const OFF_PLATEAU_CHANCE = 0.15;
/** For a child that ties with a stone to take its place. */
const WANDER_CHANCE = 0.2;

/** An island's stones, and how it keeps them. */
export interface StoneHoldings {
  stones?: Stone[];
  plateau?: Plateau;
  /** The index of the style, until a plateau shows. */
  style?: number;
  mostStones?: number;
}

/** Breeds from the stepping stones. Each child goes straight to the linear programme: annealing would undo its leap. */
export class StoneSearch {
  stones: Stones;
  plateau: Plateau | undefined;
  private leaps: Leaps;
  private readonly child: Genome;
  private readonly spare: Genome;
  private readonly known = new Set<number>();
  private readonly lateJobs = new WeakMap<number[], number>();
  private steps = 0;

  constructor(
    private readonly tools: SearchTools,
    readonly space: Space,
    private readonly admission: Admission,
    private readonly holdings: StoneHoldings,
  ) {
    this.child = tools.newGenome();
    this.spare = tools.newGenome();
    this.plateau = tools.mayEase ? holdings.plateau : undefined;
    const isOfUse = ({ machines, isEased }: Stone): boolean =>
      machines === space.machines && (tools.mayEase || !isEased);
    [this.stones, this.leaps] = this.inStyle(holdings.stones?.filter(isOfUse));
  }

  /** The tools for the eased policy, once there is one. */
  get eased(): SearchTools | undefined {
    const easing = this.plateau?.easing;
    return easing && this.tools.easedBy(easing);
  }

  /** Takes in a scored genome from a trial or from elsewhere, on the real policy or the eased one. */
  offer(genome: Genome, tools: SearchTools = this.tools): void {
    const { machines, maxJobs } = this.space;
    const floor = this.floorFor(genome, tools) - (tools === this.tools ? 0 : REACH);
    if (genome.machines !== machines || genome.count > maxJobs || genome.ratio < floor) return;
    this.child.copy(genome);
    this.climb(tools);
  }

  /** Breeds one child. There must be a stone. */
  step(): void {
    const { random, scorer } = this.tools;
    if (!this.eased && this.steps++ % STEPS_BETWEEN_LOOKS === 0) this.lookForPlateau();
    scorer.effort.work += STEP_WORK;
    const { eased, plateau, stones } = this;
    const isOffPlateau = eased && plateau && random.uniform() < OFF_PLATEAU_CHANCE;
    const parent =
      (isOffPlateau && stones.takeParentAbove(plateau.ratio + SAME_STONE, random)) || stones.takeParent(random);
    this.child.load(parent);
    if (eased) this.breedOnPlateau(parent, eased);
    else this.breedNearLeader();
  }

  private breedNearLeader(): void {
    const { child, leaps, tools } = this;
    const { random, scorer } = tools;
    const isNewInstance = leaps.leap(child.count - 1);
    if (random.uniform() < JITTER_CHANCE) leaps.jitter();
    child.tidy();
    scorer.score(child);
    if (isNewInstance && random.uniform() < SOLVE_CHANCE) scorer.solve(child);
    this.climb(tools);
  }

  private breedOnPlateau(parent: Stone, eased: SearchTools): void {
    const { child } = this;
    const { random, scorer } = this.tools;
    const [own, other] = parent.isEased ? [eased, this.tools] : [this.tools, eased];
    const tools = random.uniform() < SWITCH_CHANCE ? other : own;
    if (random.uniform() >= CROSSING_CHANCE) this.leaps.leap(this.lateJobOf(parent, own), SECOND_LEAP_CHANCE);
    else if (!tools.climber.crossAnyRow(child)) return;
    if (scorer.effort.candidatesLeft <= 0) return;
    scorer.effort.candidates++;
    tools.scorer.score(child);
    if (child.restarts < parent.restarts && random.uniform() > FEWER_RESTARTS_CHANCE) return;
    const needed = this.floorFor(child, tools) - REACH + MORE_REACH * Math.log(1 - random.uniform());
    if (child.online < needed * lowerBoundOf(child)) return;
    tools.scorer.solve(child);
    if (child.ratio >= needed) this.climb(tools);
  }

  private inStyle(stones: readonly Stone[] | undefined): [Stones, Leaps] {
    const { tools, child, space, holdings } = this;
    const style = this.plateau?.easing ? plateauStyle(space.machines) : STYLES[holdings.style ?? 0];
    return [new Stones(style, stones, holdings.mostStones), new Leaps(tools.random, child, space.maxJobs, style.leaps)];
  }

  private lookForPlateau(): void {
    const stones = this.stones.list;
    const reach = reachOf(this.space.machines, this.holdings.style ?? 0);
    this.plateau = plateauAmong(stones, this.tools, reach) ?? this.plateau;
    if (this.eased) [this.stones, this.leaps] = this.inStyle(stones);
  }

  /** The child must hold the stone. */
  private lateJobOf({ size }: Stone, { scorer }: SearchTools): number {
    const late = this.lateJobs.get(size) ?? scorer.lateJob(this.child);
    this.lateJobs.set(size, late);
    return late;
  }

  private shapeOf({ size, count, restarts }: Genome, tools: SearchTools): Shape {
    return { jobs: countSizeable(size, count), restarts, isEased: tools !== this.tools };
  }

  private floorFor(genome: Genome, tools: SearchTools): number {
    return this.stones.floor(this.shapeOf(genome, tools));
  }

  /** Takes the scored child to a vertex, and offers that. With `isCarried`, it acts as it does on the eased policy. */
  private climb(tools: SearchTools, isCarried = false): void {
    const { child, stones } = this;
    const { climber, random, scorer, behaviour } = tools;
    const { smallest, ladders, gain } = stones.style;
    const floor = this.floorFor(child, tools);
    // It may break the limits, so its own ratio must not hold back the climb.
    child.ratio = 0;
    const known = random.uniform() < RETRY_CHANCE ? undefined : this.known;
    const limits = { smallest, floor: floor - gain, margin: STONE_MARGIN, known };
    const isSolved = climber.within(limits, () => {
      if (isCarried) return climber.carryOver(child, { easing: this.plateau?.easing });
      return ladders ? climber.climbInPlace(child) : climber.climb(child, PATIENCE, floor);
    });
    if (!isSolved || child.ratio < floor - SAME_STONE) return;
    const isTied = ladders && stones.has(this.shapeOf(child, tools), child.ratio);
    if (isTied && random.uniform() > WANDER_CHANCE) return;
    if (ladders?.dropsTinyJobs) this.dropTinyJobs(tools);
    dropIdleJobs(child, this.spare, scorer, SAME_STONE);
    const stone: Stone = { ...child.toData(), behaviour: behaviour.of(child), children: 0 };
    if (tools !== this.tools) stone.isEased = true;
    if (child.count < 2 || !stones.offer(stone)) return;
    if (stone.isEased) this.climb(this.tools, true);
    else if (stone.ratio > stones.lead - RELEASE_GAIN && (smallest > 0 || this.admission.wants(child, SAME_STONE))) {
      climber.climb(child, PATIENCE);
      this.admission.offer(child);
    }
  }

  /** Tiny jobs often hold each other in place, so that none of them is idle by itself. */
  private dropTinyJobs({ scorer }: SearchTools): void {
    const { child, spare } = this;
    const sizeable = countSizeable(child.size, child.count);
    if (sizeable < 2 || sizeable === child.count) return;
    spare.copy(child);
    for (let job = spare.count - 1; job >= 0; job--) if (spare.size[job] <= TINY) spare.remove(job);
    scorer.score(spare);
    if (spare.ratio > child.ratio - SAME_STONE) child.copy(spare);
  }
}

function lowerBoundOf({ release, size, count, machines }: Genome): number {
  let bound = 0;
  for (let job = count - 1, work = 0; job >= 0; job--) {
    work += size[job];
    bound = Math.max(bound, release[job] + Math.max(size[job], work / machines));
  }
  return bound;
}
