import type { Random } from '../../core/random.js';
import { Genome } from './genome.js';
import { Moves } from './moves.js';
import type { Preference } from './preference.js';
import type { Scorer } from './scorer.js';

/** Quantiles of −log(uniform), for the acceptance test. */
const TOLERANCES = Float64Array.from({ length: 1024 }, (_, index) => -Math.log((index + 0.5) / 1024));
const STEPS_PER_TEMPERATURE = 128;

export interface Cooling {
  steps: number;
  hot: number;
  cold: number;
}

/** Simulated annealing. The loop over candidates allocates nothing. */
export class Annealer {
  readonly moves: Moves;
  private current: Genome;
  private child: Genome;
  // These begin as fractions so that V8 lays them out as doubles from the start.
  private heat = 0.5;
  private smallest = 0.5;
  private largest = 0.5;
  private restartBonus = 0.5;

  constructor(
    private readonly scorer: Scorer,
    private readonly random: Random,
    capacity: number,
    private readonly solvesEveryStep: boolean,
  ) {
    this.moves = new Moves(random);
    this.current = new Genome(capacity);
    this.child = new Genome(capacity);
  }

  /** Leaves the scored genome where the walk ends, or at the best of the walk's second half. */
  anneal(genome: Genome, { steps, hot, cold }: Cooling, preference: Preference): void {
    const { effort } = this.scorer;
    this.smallest = preference.smallest;
    this.largest = preference.largest;
    this.restartBonus = preference.restartBonus;
    this.moves.minJobs = preference.minJobs;
    this.moves.maxJobs = preference.maxJobs;
    this.judge(genome);
    this.current.copy(genome);
    for (let done = 0, round = 0; done < steps && effort.candidatesLeft > 0; done += STEPS_PER_TEMPERATURE) {
      if ((round++ & 7) === 0 && effort.spent) break;
      const progress = done / steps;
      this.heat = hot * (cold / hot) ** (progress * progress);
      this.moves.fineness = Math.min(255, Math.ceil(-8 * Math.log2(this.heat)));
      if (progress <= 0.5) genome.copy(this.current);
      this.walk(genome, Math.min(STEPS_PER_TEMPERATURE, effort.candidatesLeft) | 0);
      this.keepInScale();
    }
  }

  private walk(best: Genome, steps: number): void {
    const { scorer, moves, random } = this;
    for (let step = 0; step < steps; step++) {
      const { current, child } = this;
      const draw = random.bits();
      child.copy(current);
      // One move, and each further one with probability 1/4.
      let isNewInstance = false;
      for (let again = draw >> 10, more = true; more; again >>= 2) {
        if (moves.mutate(child)) isNewInstance = true;
        more = (again & 3) === 3;
      }
      if (isNewInstance) {
        child.tidy();
        scorer.score(child);
      } else scorer.reschedule(child);
      if (this.solvesEveryStep) scorer.solve(child);
      this.judge(child);
      if (child.fitness < current.fitness - this.heat * TOLERANCES[draw & 1023] || child.offline < 0.25) continue;
      this.current = child;
      this.child = current;
      if (child.fitness > best.fitness) best.copy(child);
    }
    scorer.effort.candidates += steps;
  }

  private keepInScale(): void {
    const { current } = this;
    if (current.offline > 0.7 && current.offline < 1.5) return;
    current.scale(1 / current.offline);
    this.scorer.score(current);
    this.judge(current);
  }

  private judge(genome: Genome): void {
    const { size, count, offline } = genome;
    const floor = this.smallest * offline;
    const excess = genome.largest - this.largest * offline;
    let penalty = excess > 0 ? 2 * excess : 0;
    if (floor > 0) for (let job = 0; job < count; job++) if (size[job] < floor) penalty += floor - size[job];
    genome.fitness = genome.ratio - penalty / offline + this.restartBonus * genome.restarts;
  }
}
