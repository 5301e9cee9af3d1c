// A rule that waits until a job would end after ρ times a lower bound has a plateau: any instance with such a job at
// its end has the ratio ρ. Its worse cases need restarts, and each restart needs a prefix that is almost as bad as
// ρ. So their regions are too narrow to be hit by chance.
//
// With a lower ρ the same runs have wide regions. The search therefore also breeds against an *eased* policy, in which
// the constant that holds the plateau up is moved, and carries each stone back by a linear programme with the real
// constant. Any constant will do that reaches `shop.math`, whether it is a parameter or is written in.
import type { Easing } from '../../core/numbers/floats.js';
import { isTie, type Stone } from './stones.js';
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

/** A ratio that many different runs share. */
export interface Plateau {
  ratio: number;
  /** If some constant holds it up. */
  easing?: Easing;
}

/** Looks at stones in a single ladder, where each behaviour has its own. An easing lowers the plateau by `drop`. */
export function plateauAmong(stones: readonly Stone[], tools: SearchTools, drop: number): Plateau | undefined {
  for (let first = 0; first + LEAST_TIES <= stones.length; first++) {
    const { ratio } = stones[first];
    if (!isTie(ratio, stones[first + LEAST_TIES - 1].ratio)) continue;
    const tied = stones.filter((stone) => isTie(ratio, stone.ratio)).sort((a, b) => a.size.length - b.size.length);
    const isVaried = tied.some(({ restarts }) => restarts !== tied[0].restarts);
    return { ratio, easing: easingFor(tied[0], tools, isVaried ? LEAST_SLOPE.varied : LEAST_SLOPE.alike, drop) };
  }
  return undefined;
}

/** Nudges each of the policy's constants in the stone's programme, and moves the one that matters most. */
function easingFor(plateau: Stone, tools: SearchTools, leastSlope: number, drop: number): Easing | undefined {
  const { climber, target } = tools;
  const genome = tools.newGenome();
  genome.load(plateau);
  const valueWith = (from: number, to: number): number => climber.valueWith(genome, { from, to });
  const wholes = Object.entries(target.params).filter(([name]) => target.policy.params?.[name].integer);
  const fixed = [0, 1, plateau.machines, ...wholes.map(([, value]) => value.toNumber())];
  const constants = climber.region.constantsIn(genome).filter((constant) => !fixed.includes(constant));
  let easing: Easing | undefined;
  let steepest = leastSlope;
  for (const from of constants.slice(0, MOST_CONSTANTS)) {
    const slope = (valueWith(from, from * (1 + NUDGE)) - valueWith(from, from)) / NUDGE;
    if (Math.abs(slope) > steepest) [easing, steepest] = [{ from, to: from * (1 - drop / slope) }, Math.abs(slope)];
  }
  return easing;
}
