import { Admission, type Space } from './admission.js';
import { crossOver, lift, randomise, widen } from './breeding.js';
import { type Grown, SEEDLING } from './counts.js';
import type { Genome, GenomeData, Migrant } from './genome.js';
import { Growth } from './growth.js';
import { Population } from './population.js';
import { drawPreference, NO_PREFERENCE } from './preference.js';
import { type StoneHoldings, StoneSearch } from './stone-search.js';
import type { SearchTools } from './tools.js';

/** The shares of trials that start from members. The rest start at random. */
const WIDEN = 0.2;
const CROSS_OVER = 0.05;
const REHEAT = 0.35;
const STEPS_PER_JOB = 110;
/** A result this close to the best may try so many regions in a row that bring nothing. */
const CLIMBING_REACH = 0.04;
const CLIMBING_PATIENCE = 5;
/** Without a linear programme, a result this close to the best is annealed further, down to small steps. */
const POLISHING_REACH = 0.01;

/** The share of trials that go to the eased policy, where there is one. */
const EASED = 0.5;
/** Stones are kept where programmes are small enough to solve by the ten thousand. */
const MOST_STONE_MACHINES = 4;
const MOST_STONE_JOBS = 16;

/** What an island carries from epoch to epoch. */
export interface Holdings extends Pick<StoneHoldings, 'stones' | 'plateau'> {
  members: GenomeData[];
  grown?: Grown;
}

/** How an island keeps its stones. */
export interface StoneRules extends Pick<StoneHoldings, 'style' | 'mostStones'> {
  /** The share of the work that goes to them. */
  stoneShare?: number;
  /** On how many machines at most. */
  stoneMachines?: number;
}

/** The genetic layer: breeds a start, improves it by local search, and offers it to the population. */
export class Island {
  readonly population: Population;
  readonly stoneSearch: StoneSearch | undefined;
  /** Present if the island grows cases across the machine counts. */
  readonly growth: Growth | undefined;
  readonly admission: Admission;
  private readonly genome: Genome;

  constructor(
    private readonly tools: SearchTools,
    private readonly whole: Space,
    /** The part of it for trials and stones. */
    private readonly space: Space,
    holdings: Holdings & StoneRules & { visitors: readonly Migrant[] },
  ) {
    const { members, stoneShare, stoneMachines = MOST_STONE_MACHINES } = holdings;
    this.population = new Population(members);
    this.admission = new Admission(tools, { ...space, maxJobs: whole.maxJobs }, this.population);
    this.growth = holdings.grown && new Growth(tools, whole, holdings.grown);
    this.genome = tools.newGenome();
    const machines = Math.min(space.machines, stoneMachines);
    const stoneSpace = { machines, maxJobs: Math.min(this.roomOn(machines), MOST_STONE_JOBS) };
    if (stoneShare || holdings.stones || (holdings.visitors.length > 0 && !this.growth))
      this.stoneSearch = new StoneSearch(tools, stoneSpace, this.admission, holdings);
  }

  /** Makes stones and cases of the members, which may have come from other islands. */
  offerMembers(): void {
    const { genome, stoneSearch } = this;
    for (const member of stoneSearch ? this.population.on(stoneSearch.space.machines) : []) {
      genome.load(member);
      stoneSearch?.offerIfNew(genome);
    }
    this.growth?.learnFrom(this.population);
  }

  /** Takes in a genome from other parameters, other machines or the catalogue, and adapts it to this target. */
  takeIn(migrant: Migrant): void {
    const { genome, space } = this;
    const { scorer, climber } = this.tools;
    const fits = migrant.machines <= space.machines && migrant.size.length <= this.whole.maxJobs;
    const growth = this.growth ?? (fits ? undefined : new Growth(this.tools, this.whole, SEEDLING));
    const isTaken = growth?.takeIn(migrant);
    growth?.report(this.admission);
    if (isTaken || !fits) return;
    genome.load(migrant);
    // It is traced before it is rounded to the grid, which could break the ties that it rests on.
    scorer.score(genome);
    climber.climb(genome, 1);
    genome.tidy();
    scorer.score(genome);
    this.admission.offer(genome);
    this.stoneSearch?.offer(genome);
    // A worst case sits on the edge of a decision, which the least change of a parameter can tip the other way.
    genome.load(migrant);
    if (!migrant.params || !climber.carryOver(genome, migrant)) return;
    climber.climb(genome, CLIMBING_PATIENCE);
    this.admission.offer(genome);
    this.stoneSearch?.offer(genome);
  }

  /** However small its budget, an epoch leaves an instance on the full number of machines. */
  ensureResult(): void {
    const { genome, space, tools } = this;
    for (
      let jobs = Math.min(space.maxJobs, space.machines + 1);
      jobs > 0 && !this.population.best(space.machines);
      jobs >>= 1
    ) {
      randomise(genome, space.machines, jobs, tools.random);
      tools.scorer.score(genome);
      this.admission.offer(genome);
    }
  }

  trial(): void {
    const { genome, tools, population, stoneSearch } = this;
    const { random, annealer, climber } = tools;
    const eased = stoneSearch?.eased;
    if (stoneSearch && eased && random.uniform() < EASED) {
      const { machines, maxJobs } = stoneSearch.drawEasedSpace();
      this.annealFrom(false, machines, maxJobs, eased);
      stoneSearch.offer(genome, eased);
      return;
    }
    const machines = this.chooseMachines();
    const room = this.roomOn(machines);
    const steps = this.annealFrom(this.breed(machines, room), machines, room, tools);
    const lead = population.best(machines)?.ratio ?? 0;
    const isLinear = climber.climb(genome, CLIMBING_PATIENCE, lead - CLIMBING_REACH);
    if (!isLinear && genome.ratio > lead - POLISHING_REACH) {
      annealer.anneal(genome, { steps: 8 * steps, hot: 3e-4, cold: 1e-8 }, { ...NO_PREFERENCE, maxJobs: genome.count });
    }
    this.admission.offer(genome);
    if (isLinear) this.stoneSearch?.offer(genome);
  }

  /** Anneals the genome if it was bred, and else a random one. Returns the number of steps. */
  private annealFrom(
    isBred: boolean,
    machines: number,
    room: number,
    { random, scorer, annealer }: SearchTools,
  ): number {
    const { genome } = this;
    if (!isBred)
      randomise(
        genome,
        machines,
        random.between(Math.min(room, machines + 1), Math.min(room, 3 * machines + 3)),
        random,
      );
    scorer.score(genome);
    const preference = drawPreference(genome, room, isBred, random);
    // An anneal only has to find a good region, since the linear programme does the rest, so it can be short.
    const steps = (STEPS_PER_JOB * preference.maxJobs) << random.below(3);
    annealer.anneal(genome, { steps, hot: 0.01 * 0.1 ** random.uniform(), cold: 5e-4 }, preference);
    return steps;
  }

  /** Starts the genome from members of the population. Returns false where it should start at random instead. */
  private breed(machines: number, room: number): boolean {
    const { genome, population } = this;
    const { random } = this.tools;
    const draw = random.uniform();
    const parent = population.select(draw < WIDEN ? machines - 1 : machines, random);
    if (!parent || draw >= WIDEN + CROSS_OVER + REHEAT) return false;
    if (draw >= WIDEN + CROSS_OVER) genome.load(parent);
    else if (draw >= WIDEN)
      crossOver(genome, [parent, population.select(machines, random) ?? parent], machines, room, random);
    else if (random.below(2) || !lift(genome, parent, machines, 1, room)) widen(genome, parent, machines, room, random);
    return true;
  }

  /**
   * Fewer machines are far cheaper to search, and what they give can be lifted. A trial costs about the square of
   * its machine count, so these odds give the full count roughly half of the time, and the others equal shares.
   */
  private chooseMachines(): number {
    const { random } = this.tools;
    const { machines } = this.space;
    if (random.uniform() < 0.6 * Math.min(1, (5 / machines) ** 2)) return machines;
    const draw = random.uniform();
    if (draw < 0.1) return 1;
    // Where the best ratio is first reached, one more machine is the likeliest to add something.
    if (draw < 0.5) return Math.min(machines, this.population.fewestMachinesOfBest() + random.below(2));
    return Math.min(machines, Math.floor(1 / (1 / 2.5 - random.uniform() * (1 / 2.5 - 1 / (machines + 1.5)))));
  }

  /** Leaves a job for each machine that lifting will add, unless that leaves too few to be of use. */
  private roomOn(machines: number): number {
    const { maxJobs } = this.space;
    return Math.max(maxJobs - (this.space.machines - machines), Math.min(maxJobs, machines + 1));
  }
}
