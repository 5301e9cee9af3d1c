import type { Easing } from '../../core/numbers/floats.js';
import type { GenomeData } from './genome.js';
import { OPTIONS } from './options.js';
import { movableConstants, samplesAround } from './plateau.js';
import type { SearchTools } from './tools.js';

/**
 * The change of one constant that makes the policy lose the most work near the given cases. A family of restarts that
 * overtakes the small traps only on many machines does so on few if restarts come more easily.
 */
export function easingTowardsRestarts(cases: readonly GenomeData[], tools: SearchTools): Easing | undefined {
  const genome = tools.newGenome();
  const samples = samplesAround(cases, tools);
  const lostWith = ({ timeline }: SearchTools): number[] =>
    samples.map((sample) => {
      genome.load(sample);
      return timeline.watch(genome).lostWork;
    });
  const total = (losses: number[]): number => losses.reduce((sum, lost) => sum + lost);
  const losses = lostWith(tools);
  // The run that loses most meets the most constants.
  genome.load(samples[losses.indexOf(Math.max(...losses))]);
  const params = Object.entries(tools.target.params).map(([name, value]) => [name, value.toNumber()] as const);
  const easings = movableConstants(genome, tools).flatMap((from) =>
    [from * OPTIONS.easing, from / OPTIONS.easing].flatMap((to): Easing[] => {
      const named = params.filter(([, value]) => value === from);
      return named.length > 0 ? named.map(([param]) => ({ from, to, param })) : [{ from, to }];
    }),
  );
  let [best, most]: [Easing | undefined, number] = [undefined, total(losses)];
  for (const easing of easings) {
    try {
      const lost = total(lostWith(tools.easedBy(easing)));
      if (lost > most) [best, most] = [easing, lost];
    } catch {
      // A policy need not work with values that it was never given.
    }
  }
  return best;
}
