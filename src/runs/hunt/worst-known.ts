import { hotCopiesOf } from '../../core/policies/hot-copy.js';
import { makeTarget, type Program } from '../../core/policies/target.js';
import { Random } from '../../core/random.js';
import type { Space } from '../../engines/instance-search/counts.js';
import { Genome, type GenomeData, lift, type Migrant } from '../../engines/instance-search/genome.js';
import { Programme } from '../../engines/instance-search/programme.js';
import { Scorer } from '../../engines/instance-search/scorer.js';
import { supervised } from '../../engines/instance-search/supervision.js';
import { constructionsFor } from './constructions.js';

/** Carrying an instance over takes a linear programme, which costs as much as a hundred runs. */
const MOST_CARRIED = 8;

/** Choices of parameters, and the bad instances to score them on. */
export interface Batch extends Space {
  choices: Record<string, string>[];
  /** The likeliest to be of use come first. */
  known: Migrant[];
  withCatalogue: boolean;
  /** Whether an instance on fewer machines counts as it is. */
  isAny?: boolean;
}

/** For each choice, the worst of the known instances, or null if none fits. Nothing is searched. */
export async function worstKnown(program: Program, batch: Batch): Promise<(GenomeData | null)[]> {
  const { machines, maxJobs, choices, withCatalogue } = batch;
  const targets = choices.map((params) => makeTarget(program, params));
  const hot = await hotCopiesOf(program);
  const scorer = new Scorer(targets[0], hot.floats, machines, maxJobs);
  const random = new Random();
  const programme = new Programme(targets[0], scorer, random, hot.traced, maxJobs);
  const genome = new Genome(maxJobs);
  const lifted = (migrant: Migrant): Migrant[] => {
    if (migrant.machines === machines || (batch.isAny && migrant.machines > 1))
      return migrant.size.length <= maxJobs ? [migrant] : [];
    return lift(genome, migrant, machines, 1, maxJobs) ? [{ ...migrant, ...genome.toData() }] : [];
  };
  const known = batch.known.flatMap(lifted);
  const worstAmong = (instances: readonly Migrant[]): GenomeData | null => {
    let worst: GenomeData | null = null;
    const consider = (): void => {
      if (!worst || genome.ratio > worst.ratio) worst = genome.toData();
    };
    for (const [place, instance] of instances.entries()) {
      genome.load(instance);
      genome.tidy();
      scorer.score(genome);
      consider();
      // A worst case sits on the edge of a decision, which the least change of a parameter can tip the other way.
      genome.load(instance);
      if (place < MOST_CARRIED && instance.params && programme.carryOver(genome, instance)) consider();
    }
    return worst;
  };
  const watched = { target: targets[0], scorer, programme };
  return supervised(watched, () => {
    random.reseed('known');
    return targets.map((target) => {
      watched.target = target;
      scorer.retarget(target);
      programme.region.retarget(target);
      return worstAmong([...known, ...(withCatalogue ? constructionsFor(target, batch).flatMap(lifted) : [])]);
    });
  });
}
