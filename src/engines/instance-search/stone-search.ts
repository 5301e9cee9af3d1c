import { type Admission, dropIdleJobs, type Space } from './admission.js';
import type { Genome } from './genome.js';
import { Leaps, STONE_MARGIN } from './leaps.js';
import { NewPatterns } from './new-patterns.js';
import { type Plateau, plateauAmong } from './plateau.js';
import { countSizeable, SAME_STONE, type Shape, type Stone, Stones, shapeOf, TINY } from './stones.js';
import { type LadderRules, plateauStyle, reachOf, STYLES } from './styles.js';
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
const FEWER_LOSSES_CHANCE = 0.1;
/** A leap that changes no start or kill mostly leads back to the parent. */
const SAME_BEHAVIOUR_CHANCE = 0.25;
/** For a child to be just beyond a comparison that holds its parent back. */
const CROSSING_CHANCE = 0.06;
/** For a child to be tried on the eased policy if its parent is for the real one, or the other way round. */
const SWITCH_CHANCE = 0.2;
/** For the child of an eased stone to have one machine more, or else one fewer. */
const ADD_MACHINE_CHANCE = 0.2;
const DROP_MACHINE_CHANCE = 0.1;
/** A worst case grows by about this many jobs with each machine. */
const JOBS_PER_MACHINE = 2;
/** A trial on the eased policy is not climbed, so it may end this far below its ladder. */
const TRIAL_GAIN = 0.05;
/** For a parent to be one of those that have left the plateau already. */
const OFF_PLATEAU_CHANCE = 0.15;
/** For a child that ties with a stone to take its place. */
const WANDER_CHANCE = 0.07;

const NO_LOSSES = { losses: 0, pattern: 0 };

/** An island's stones, and how it keeps them. */
export interface StoneHoldings {
  stones?: Stone[];
  plateau?: Plateau;
  /** The index of the style. */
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
  /** Holds the child while its first jobs are tried. */
  private readonly whole: Genome;
  private newPatterns: NewPatterns | undefined;
  private readonly known = new Set<number>();
  /** The tools of the policy on which the child is to run. */
  private breeding: SearchTools;
  private steps = 0;

  constructor(
    private readonly tools: SearchTools,
    readonly space: Space,
    private readonly admission: Admission,
    private readonly holdings: StoneHoldings,
  ) {
    this.child = tools.newGenome();
    this.spare = tools.newGenome();
    this.whole = tools.newGenome();
    this.breeding = tools;
    this.plateau = tools.mayEase ? holdings.plateau : undefined;
    const isOfUse = ({ machines, isEased }: Stone): boolean =>
      isEased ? tools.mayEase && machines <= space.machines : machines === space.machines;
    [this.stones, this.leaps, this.newPatterns] = this.inStyle(holdings.stones?.filter(isOfUse));
  }

  /** The tools for the eased policy, once there is one. */
  get eased(): SearchTools | undefined {
    const easing = this.plateau?.easing;
    return easing && this.tools.easedBy(easing);
  }

  /** The machines and the room for a search on the eased policy. */
  drawEasedSpace(): Space {
    const machines = this.drawFewerMachines() ?? this.space.machines;
    return { machines, maxJobs: this.roomOn(machines) };
  }

  /** Takes in a scored genome from a trial or from elsewhere, on the real policy or the eased one. */
  offer(genome: Genome, tools: SearchTools = this.tools): void {
    const { child, stones, space } = this;
    const isEased = tools !== this.tools;
    if ((!isEased && genome.machines !== space.machines) || genome.count > space.maxJobs) return;
    child.copy(genome);
    const floor = stones.floor(this.shapeOfChild(tools));
    if (genome.ratio >= floor - (isEased ? TRIAL_GAIN : 0)) this.climb(tools, floor);
  }

  /** The same, unless it is a stone already. It need not be scored. */
  offerIfNew(genome: Genome): void {
    const { child, tools, stones } = this;
    if (genome.count > this.space.maxJobs) return;
    child.copy(genome);
    tools.scorer.score(child);
    const shape = this.shapeOfChild(tools);
    const floor = stones.floor(shape);
    if (child.ratio >= floor && !stones.has(shape, child.ratio)) this.climb(tools, floor);
  }

  /** Breeds one child. */
  step(): void {
    const { random, scorer } = this.tools;
    if (!this.eased && this.steps++ % STEPS_BETWEEN_LOOKS === 0) this.lookForPlateau();
    scorer.effort.work += STEP_WORK;
    const { eased, stones } = this;
    const rules = stones.style.ladders;
    const parent = (rules && this.parentOnPlateau(rules)) ?? stones.takeParent(random);
    if (!parent) return;
    this.child.load(parent);
    if (eased && rules) this.breedOnPlateau(parent, eased, rules);
    else this.breedNearLeader();
  }

  /** Gives none if it is the real policy's turn. */
  private parentOnPlateau({ easedChance }: LadderRules): Stone | undefined {
    const { plateau, stones, space } = this;
    const { random } = this.tools;
    const isOffPlateau = plateau && random.uniform() < OFF_PLATEAU_CHANCE;
    const above = isOffPlateau && stones.takeParentAbove(plateau.ratio + SAME_STONE, random);
    if (above) return above;
    const machines = this.drawFewerMachines() ?? (random.uniform() < easedChance ? space.machines : undefined);
    return machines === undefined ? undefined : stones.takeParent(random, machines);
  }

  private drawFewerMachines(): number | undefined {
    const { random } = this.tools;
    const isFewer = random.uniform() < (this.stones.style.ladders?.fewerMachinesChance ?? 0);
    return isFewer ? 2 + random.below(this.space.machines - 2) : undefined;
  }

  private roomOn(machines: number): number {
    const { maxJobs, machines: most } = this.space;
    return Math.max(maxJobs - JOBS_PER_MACHINE * (most - machines), Math.min(maxJobs, machines + 2));
  }

  private breedNearLeader(): void {
    const { child, leaps, tools } = this;
    const { random, scorer } = tools;
    const isNewInstance = leaps.leap(this.space.maxJobs);
    if (random.uniform() < JITTER_CHANCE) leaps.jitter();
    child.tidy();
    scorer.score(child);
    if (isNewInstance && random.uniform() < SOLVE_CHANCE) scorer.solve(child);
    this.climb(tools, this.stones.floor(this.shapeOfChild(tools)));
  }

  private breedOnPlateau(parent: Stone, eased: SearchTools, { againChance, near }: LadderRules): void {
    const { child, space } = this;
    const { random, scorer } = this.tools;
    const isSwitched = parent.machines === space.machines && random.uniform() < SWITCH_CHANCE;
    const tools = isSwitched === !parent.isEased ? eased : this.tools;
    const change = this.change(tools, againChance);
    if (!change || scorer.effort.candidatesLeft <= 0) return;
    scorer.effort.candidates++;
    const shape = this.shapeOfChild(tools);
    const isAlike = change === 'leap' && !isSwitched && tools.timeline.behaviour >>> 0 === parent.behaviour;
    this.tryNewPattern(tools);
    if (shape.losses < (parent.losses ?? 0) && random.uniform() > FEWER_LOSSES_CHANCE) return;
    if (isAlike && random.uniform() > SAME_BEHAVIOUR_CHANCE) return;
    const floor = this.stones.floor(shape);
    const needed = floor - near[0] + near[1] * Math.log(1 - random.uniform());
    if (child.online < needed * lowerBoundOf(child)) return;
    tools.scorer.solve(child);
    if (child.ratio >= needed) this.climb(tools, floor);
  }

  /** Cuts the child after its first new pattern, and solves that much for the real policy. */
  private tryNewPattern(tools: SearchTools): void {
    const { child, whole } = this;
    const jobs = this.newPatterns?.takeFrom(tools.timeline, tools.random);
    if (jobs === undefined) return;
    whole.copy(child);
    child.count = jobs;
    const floor = this.stones.floor({ ...this.shapeOfChild(tools), isEased: false });
    tools.scorer.solve(child);
    this.climb(this.tools, floor, tools !== this.tools);
    child.copy(whole);
  }

  /** Gives nothing if the child is still its parent. */
  private change(tools: SearchTools, againChance: number): 'leap' | 'crossing' | undefined {
    const { child, leaps, space } = this;
    const { machines } = child;
    const chance = (probability: number): boolean => tools.random.uniform() < probability;
    this.breeding = tools;
    if (machines < space.machines && chance(ADD_MACHINE_CHANCE)) leaps.addMachine(this.roomOn(machines + 1));
    else if (tools !== this.tools && machines > 2 && chance(DROP_MACHINE_CHANCE))
      leaps.dropMachine(this.roomOn(machines - 1));
    else if (chance(CROSSING_CHANCE)) return tools.climber.crossAnyRow(child) ? 'crossing' : undefined;
    else leaps.leap(this.roomOn(machines), againChance);
    return 'leap';
  }

  private inStyle(stones: readonly Stone[] | undefined): [Stones, Leaps, NewPatterns | undefined] {
    const { tools, child, space, holdings } = this;
    const style = this.plateau?.easing ? plateauStyle(space.machines, holdings.style) : STYLES[holdings.style ?? 0];
    const patience = style.ladders?.triesForPattern;
    const newPatterns = patience === undefined ? undefined : new NewPatterns(stones ?? [], patience);
    const leaps = new Leaps(tools.random, child, () => this.breeding.timeline.watch(child), style.leaps);
    return [new Stones(style, stones, holdings.mostStones), leaps, newPatterns];
  }

  private lookForPlateau(): void {
    const stones = this.stones.list;
    const reach = reachOf(this.space.machines, this.holdings.style ?? 0);
    this.plateau = plateauAmong(stones, this.tools, reach) ?? this.plateau;
    if (this.eased) [this.stones, this.leaps, this.newPatterns] = this.inStyle(stones);
  }

  /** On a plateau, this runs and scores the child. Elsewhere all shapes share one ladder. */
  private shapeOfChild(tools: SearchTools): Shape {
    const { child } = this;
    const { losses, pattern } = this.stones.style.ladders ? tools.timeline.watch(child) : NO_LOSSES;
    return {
      machines: child.machines,
      jobs: countSizeable(child.size, child.count),
      losses,
      pattern,
      isEased: tools !== this.tools,
    };
  }

  /** Takes the scored child to a vertex, and offers that. With `isCarried`, it acts as it does on the eased policy. */
  private climb(tools: SearchTools, floor: number, isCarried = false): void {
    const { child, stones } = this;
    const { climber, random, scorer, timeline } = tools;
    const { smallest, ladders, gain } = stones.style;
    // It may break the limits, so its own ratio must not hold back the climb.
    child.ratio = 0;
    const known = random.uniform() < RETRY_CHANCE ? undefined : this.known;
    const limits = { smallest, floor: floor - gain, margin: STONE_MARGIN, known };
    const isSolved = climber.within(limits, () => {
      if (isCarried) return climber.carryOver(child, { easing: this.plateau?.easing });
      return ladders ? climber.climbInPlace(child) : climber.climb(child, PATIENCE, floor);
    });
    if (!isSolved || child.ratio < floor - SAME_STONE) return;
    const isTied = ladders && stones.has(this.shapeOfChild(tools), child.ratio);
    if (isTied && random.uniform() > WANDER_CHANCE) return;
    if (ladders?.dropsTinyJobs) this.dropTinyJobs(tools);
    if (dropIdleJobs(child, this.spare, scorer, SAME_STONE)) scorer.solve(child);
    const { behaviour, losses, pattern } = timeline.watch(child);
    const stone: Stone = { ...child.toData(), behaviour: behaviour >>> 0, losses, pattern, children: 0 };
    if (tools !== this.tools) stone.isEased = true;
    if (child.count < 2 || !stones.offer(stone)) return;
    this.newPatterns?.note(stone);
    if (stone.isEased) this.carryBack(stone);
    else if (stone.ratio > stones.lead - RELEASE_GAIN && (smallest > 0 || this.admission.wants(child, SAME_STONE))) {
      climber.climb(child, PATIENCE);
      this.admission.offer(child);
    }
  }

  private carryBack(stone: Stone): void {
    if (stone.machines < this.space.machines) return;
    this.climb(this.tools, this.stones.floor({ ...shapeOf(stone), isEased: false }), true);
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
