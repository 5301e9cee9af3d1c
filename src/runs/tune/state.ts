import type { GenomeData, Migrant } from '../../engines/instance-search/genome.js';
import type { Proof } from '../../engines/prover/proof.js';
import type { Mishaps } from './guard.js';
import type { Point } from './range.js';
import type { Screening } from './screen.js';
import type { Proposal } from './screening.js';

// These types are the checkpoint format. Any change to them takes a migration.

export const TUNE_PART = 'tune';

/** What a choice has stood on one number of machines. */
export interface Trial {
  record?: GenomeData;
  /** How far the hunt widened. */
  maxJobs?: number;
  candidates: number;
  seconds: number;
  proof?: Proof;
}

/** A choice of parameters that was attacked. */
export interface Choice {
  point: Point;
  /** The worst found for it, in floats. */
  ratio: number;
  /** The least that any number of machines has had. */
  work: number;
  /** In the order of the plan's machines. */
  trials: Trial[];
  /** The sums over those. */
  candidates: number;
  seconds: number;
}

export interface TuneState {
  /** Bad instances with the parameters that they were found for, the latest to be of use first. */
  pool: Migrant[];
  /** The choice under attack comes first, and then the most promising of the earlier ones. */
  choices: Choice[];
  stage: 'hunt' | 'prove' | 'propose';
  /** What the pool promised for the choice under attack. A worse instance breaks it. */
  promised: number;
  /** The hunt's work at which its stage ends. */
  until: number;
  /** In the stage of proposing: the tasks that have not come back, and the best of those that have. */
  asked: Screening[];
  proposal?: Proposal;
  /** The ratio of the last proposal. As far as the optimiser can tell, no choice is better. */
  proposed?: number;
  rounds: number;
  attacked: number;
  screened: number;
  /** Of the attacks before the present one. */
  candidates: number;
  mishaps: Mishaps;
}
