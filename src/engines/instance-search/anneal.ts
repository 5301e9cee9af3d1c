import { Child } from './child.js';
import type { Genome } from './genome.js';
import { MUTATIONS } from './mutations.js';
import { OPTIONS } from './options.js';

const STEPS_PER_HEAT = 64;

type Fitness = (genome: Genome) => number;

/**
 * Simulated annealing only has to find a good region, since the linear programme does the rest. The plain ratio draws
 * almost every walk into the same small traps, such as LPT's one long job. So most walks have limits on their sizes.
 */
export function anneal(child: Child): void {
  // Half of the walks start from nothing, and so find small traps that no case is near.
  if (child.chance(0.5)) child.randomise(child.genome.machines);
  const smallest = child.chance(0.4) ? child.upTo(0.35) : 0;
  const largest = child.chance(0.7) ? 0.35 + child.upTo(0.55) : 1;
  const bonus = child.chance(0.5) ? child.upTo(0.02) : 0;
  const fitnessOf: Fitness = ({ size, count, offline, ratio, restarts }) => {
    let excess = 0;
    for (let job = 0; job < count; job++)
      excess += Math.max(0, smallest * offline - size[job], 2 * (size[job] - largest * offline));
    return ratio - excess / offline + bonus * restarts;
  };
  walk(child, [OPTIONS.hot * 0.1 ** child.upTo(1), OPTIONS.cold], 1 << child.random.below(3), fitnessOf);
}

/** Sets the numbers finely, in place of a linear programme. */
export function polish(child: Child): void {
  walk(child, [OPTIONS.cold, 1e-8], 16, ({ ratio }) => ratio);
}

/** Leaves the child at the best of the walk's second half, with OPT near 1. */
function walk({ genome: best, tools }: Child, [hot, cold]: number[], length: number, fitnessOf: Fitness): void {
  const { scorer, random } = tools;
  const trial = new Child(tools.newGenome(best.count), tools);
  let current = tools.newGenome(best.count);
  current.copy(best);
  const rounds = Math.ceil((length * OPTIONS.annealSteps * best.count) / STEPS_PER_HEAT);
  for (let round = 0, most = 0; round < rounds && !scorer.effort.spent; round++) {
    const heat = hot * (cold / hot) ** ((round / rounds) ** 2);
    if (round === 0 || Math.abs(current.offline - 1) > 0.3) scorer.normalise(current);
    let fitness = fitnessOf(current);
    if (2 * round <= rounds) {
      best.copy(current);
      most = fitness;
    }
    for (let left = STEPS_PER_HEAT; left > 0; left--) {
      const { genome } = trial;
      genome.copy(current);
      trial.reach = heat ** random.uniform();
      do MUTATIONS[random.below(MUTATIONS.length)](trial);
      while (trial.chance(0.25));
      genome.tidy();
      scorer.score(genome);
      if (tools.scoring === 'exact') scorer.solve(genome);
      const next = fitnessOf(genome);
      if (next < fitness + heat * Math.log(random.uniform()) || genome.offline < 0.25) continue;
      trial.genome = current;
      current = genome;
      fitness = next;
      if (fitness <= most) continue;
      best.copy(current);
      most = fitness;
    }
  }
  scorer.normalise(best);
}
