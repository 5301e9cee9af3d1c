// A policy that seldom restarts has worst cases in regions too narrow to be hit by chance. The same runs have wide
// regions, and need fewer machines, if restarts come more easily. So the search also breeds against an *eased* policy,
// and carries each find back by a linear programme with the real constants.
import type { Easing } from '../../core/numbers/floats.js';
import type { GenomeData } from './genome.js';
import { OPTIONS } from './options.js';
import type { SearchTools } from './tools.js';

const MOST_CONSTANTS = 16;

/** A parameter or a number that is written in. It moves up, down or not at all. */
type Constant = { param?: string; from: number; direction: number };

/** Moves each constant that reaches `shop.math` the way that makes the policy lose more work near the cases. */
export function easingTowardsRestarts(cases: readonly GenomeData[], machines: number, tools: SearchTools): Easing {
  const { random, target } = tools;
  const genome = tools.newGenome();
  const stray = (value: number): number => Math.abs(value + OPTIONS.stray * (2 * random.uniform() - 1));
  const samples = Array.from({ length: OPTIONS.samples }, (_, index) => {
    const { release, size, ...rest } = cases[index % cases.length];
    return { ...rest, release: release.map(stray), size: size.map(stray) };
  });
  const load = (sample: GenomeData): typeof genome => {
    genome.load(sample);
    genome.tidy();
    return genome;
  };
  const lostWith = (easing: Easing): number => {
    const { timeline } = tools.easedBy(easing);
    try {
      return samples.reduce((lost, sample) => lost + timeline.watch(load(sample)).lostWork, 0);
    } catch {
      // A policy need not work with values that it was never given.
      return 0;
    }
  };
  const constants: Constant[] = Object.entries(target.params)
    .filter(([name]) => !target.policy.params?.[name].integer)
    .map(([param, value]) => ({ param, from: value.toNumber(), direction: 0 }));
  const easingBy = (factor: number): Easing =>
    constants.filter(({ direction }) => direction !== 0).map((constant) => moved(constant, factor));
  // A small whole number is more likely a count than a choice.
  const mostMachines = Math.max(...cases.map((entry) => entry.machines));
  const isNew = (value: number): boolean =>
    (!Number.isInteger(value) || value > mostMachines) &&
    !constants.some(({ from, param }) => !param && from === value);
  // One constant alone may allow no restart, or hide the branch that has another. So each is judged beside the others' moves.
  for (let round = 0; round < 2; round++) {
    const { region } = tools.easedBy(easingBy(2)).programme;
    const written = new Set(samples.flatMap((sample) => region.constantsIn(load(sample))));
    constants.push(...[...written].filter(isNew).map((from) => ({ from, direction: 0 })));
    for (const constant of constants.slice(0, MOST_CONSTANTS)) {
      const [less, more] = [-1, 1].map((direction) => {
        constant.direction = direction;
        return lostWith(easingBy(2));
      });
      constant.direction = Math.sign(more - less);
    }
  }
  return easingBy(1 + Math.min(OPTIONS.mostEasing, OPTIONS.easingStep * machines));
}

/** A factor such as 1.3 says what a share of 0.3 does, so it is that share which moves. A large one moves a little. */
function moved({ param, from, direction }: Constant, factor: number): Easing[number] {
  const share = from > 2 ? from / 8 : from - Number(from > 1);
  return { param, from, to: from + share * (factor ** direction - 1) };
}
