import type { Random } from '../../core/random.js';
import type { Genome } from './genome.js';

/**
 * What one anneal looks for, beside the ratio. Plain ratio draws almost every walk into the same few
 * small traps, such as LPT's one long job. A preference closes those off, so that slower roads get followed too.
 */
export interface Preference {
  minJobs: number;
  maxJobs: number;
  /** Sizes beyond these shares of OPT are penalised. */
  smallest: number;
  largest: number;
  /** Added to the ratio for each restart. */
  restartBonus: number;
}

export const NO_PREFERENCE: Readonly<Omit<Preference, 'maxJobs'>> = {
  minJobs: 2,
  smallest: 0,
  largest: 1,
  restartBonus: 0,
};

/** Draws each part at random, so that over many anneals every kind of instance gets its turn. */
export function drawPreference(start: Genome, room: number, isBred: boolean, random: Random): Preference {
  const sometimes = (chance: number): boolean => random.uniform() < chance;
  const preference = { ...NO_PREFERENCE, maxJobs: Math.min(room, start.count + random.below(3)) };
  if (sometimes(0.8)) preference.minJobs = start.count;
  if (sometimes(0.4)) preference.smallest = 0.35 * random.uniform();
  if (sometimes(0.5)) preference.restartBonus = 0.02 * random.uniform();
  // A child is often held to its parent's largest size, so that it stays on the parent's road.
  if (isBred && sometimes(0.4)) preference.largest = start.largest / start.offline + 0.05 * random.uniform();
  else if (sometimes(0.7)) preference.largest = 0.35 + 0.55 * random.uniform();
  return preference;
}
