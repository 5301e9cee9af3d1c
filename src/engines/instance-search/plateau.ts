// A rule that waits until a job would end after ρ times a lower bound has a plateau: any instance with such a job at
// its end has the ratio ρ. Its worse cases need restarts, and each restart needs a prefix that is almost as bad as
// ρ. So their regions are too narrow to be hit by chance.
//
// With a lower ρ the same runs have wide regions. The search therefore also breeds against an *eased* policy, in which
// the constant that holds the plateau up is moved, and carries each stone back by a linear programme with the real
// constant. A second constant, such as a limit on lost work, moves the way that allows more restarts. Any constant
// will do that reaches `shop.math`, whether it is a parameter or is written in.
//
// The eased policy is also bred on fewer machines, where the same idea needs fewer jobs, and a child may gain a machine.
import type { Easing } from '../../core/numbers/floats.js';
import type { Genome, GenomeData } from './genome.js';
import { isTie, type Stone } from './stones.js';
import type { Reach } from './styles.js';
import type { SearchTools } from './tools.js';

/** So many stones with one ratio make a plateau. */
const LEAST_TIES = 12;

/**
 * The least by which the plateau must move for a relative change of the constant. Ties that all restart alike may just
 * be variants of one small trap, so they need more.
 */
const LEAST_SLOPE = { varied: 0.18, alike: 0.24 };
const NUDGE = 1e-4;
const MOST_CONSTANTS = 16;
/** How many instances show what a second constant does, and by what share of OPT their numbers stray from a stone's. */
const SAMPLES = 1000;
const STRAY = 0.2;
/** They run with the plateau lowered this far, or hardly any would restart. */
const LEAST_SAMPLE_DROP = 0.115;

/** A ratio that many different runs share. */
export interface Plateau {
  ratio: number;
  /** If some constant holds it up. */
  easing?: Easing;
}

/** Looks at stones in a single ladder, where each behaviour has its own. */
export function plateauAmong(stones: readonly Stone[], tools: SearchTools, reach: Reach): Plateau | undefined {
  for (let first = 0; first + LEAST_TIES <= stones.length; first++) {
    const { ratio } = stones[first];
    if (!isTie(ratio, stones[first + LEAST_TIES - 1].ratio)) continue;
    const tied = stones.filter((stone) => isTie(ratio, stone.ratio)).sort((a, b) => a.size.length - b.size.length);
    const isVaried = tied.some(({ restarts }) => restarts !== tied[0].restarts);
    const holders = holdersOf(tied[0], tools, isVaried ? LEAST_SLOPE.varied : LEAST_SLOPE.alike);
    if (holders.length === 0 || !tools.mayEase) return { ratio, easing: undefined };
    const [{ from, slope }] = holders;
    const loweredBy = (drop: number): Easing => ({ from, to: from * (1 - drop / slope) });
    const easing = loweredBy(reach.drop);
    const isFree = (constant: number): boolean => holders.every((holder) => holder.from !== constant);
    const lever = leverOfRestarts(
      loweredBy(Math.max(reach.drop, LEAST_SAMPLE_DROP)),
      samplesAround(stones, tools),
      isFree,
      tools,
    );
    const also = lever && { from: lever.from, to: lever.from * (1 + Math.sign(lever.gain) * reach.second) };
    return { ratio, easing: also ? { ...easing, also } : easing };
  }
  return undefined;
}

/** Nudges each of the policy's constants in the stone's programme. Gives those that move it enough, steepest first. */
function holdersOf(plateau: Stone, tools: SearchTools, leastSlope: number): { from: number; slope: number }[] {
  const genome = tools.newGenome();
  genome.load(plateau);
  const valueWith = (from: number, to: number): number => tools.climber.valueWith(genome, { from, to });
  return movableConstants(genome, tools)
    .map((from) => ({ from, slope: (valueWith(from, from * (1 + NUDGE)) - valueWith(from, from)) / NUDGE }))
    .filter(({ slope }) => Math.abs(slope) > leastSlope)
    .sort((a, b) => Math.abs(b.slope) - Math.abs(a.slope));
}

export function samplesAround(stones: readonly GenomeData[], tools: SearchTools): GenomeData[] {
  const genome = tools.newGenome();
  const stray = (value: number): number => Math.abs(value + STRAY * (2 * tools.random.uniform() - 1));
  return Array.from({ length: SAMPLES }, (_, index) => {
    const stone = stones[index % stones.length];
    genome.load({ ...stone, release: stone.release.map(stray), size: stone.size.map(stray) });
    genome.tidy();
    return genome.toData();
  });
}

/** The constant on which the eased policy's restarts depend most, and how many more it makes doubled than halved. */
function leverOfRestarts(
  easing: Easing,
  samples: readonly GenomeData[],
  isFree: (constant: number) => boolean,
  tools: SearchTools,
): { from: number; gain: number } | undefined {
  const genome = tools.newGenome();
  const restartsWith = (also?: Easing['also']): number[] => {
    const { scorer } = tools.easedBy({ ...easing, also });
    return samples.map((sample) => {
      genome.load(sample);
      scorer.score(genome);
      return genome.restarts;
    });
  };
  const total = (from: number, to: number): number => restartsWith({ from, to }).reduce((sum, count) => sum + count);
  try {
    const restarts = restartsWith();
    // A run with many restarts meets the most constants.
    genome.load(samples[restarts.indexOf(Math.max(...restarts))]);
    return movableConstants(genome, tools.easedBy(easing))
      .filter(isFree)
      .map((from) => ({ from, gain: total(from, 2 * from) - total(from, from / 2) }))
      .filter(({ gain }) => gain !== 0)
      .sort((a, b) => Math.abs(b.gain) - Math.abs(a.gain))[0];
  } catch {
    // A policy need not work with values that it was never given.
    return undefined;
  }
}

export function movableConstants(genome: Genome, { climber, target }: SearchTools): number[] {
  const wholes = Object.entries(target.params).filter(([name]) => target.policy.params?.[name].integer);
  const fixed = [0, 1, genome.machines, ...wholes.map(([, value]) => value.toNumber())];
  const constants = climber.region.constantsIn(genome).filter((constant) => !fixed.includes(constant));
  return constants.slice(0, MOST_CONSTANTS);
}
