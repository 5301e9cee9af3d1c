import type { GenomeData, Migrant } from '../search/genome.js';
import type { Score } from '../search/population.js';

// These types are the checkpoint format. Changing one takes a migration.

/** One choice of parameters and machines under attack. */
export interface Cell {
  index: number;
  params: Record<string, string>;
  machines: number;
  maxJobs: number;
  zoom: number;
  epochs: number;
  /** The work handed out so far. */
  work: number;
  candidates: number;
  seconds: number;
  /** The best genomes that any of its islands has had. */
  archive: GenomeData[];
  record?: GenomeData;
  /** When the record was set, and when the other cells' records were last tried here, counted in records. */
  stamp: number;
  seen: number;
  /** Rounds of trying other cells' records after the budget ran out. */
  exchanges: number;
  /** Starting points for its first epoch. */
  seeds: Migrant[];
  /** The id of its best certified finding. */
  finding?: string;
}

export interface IslandState {
  index: number;
  cell: number;
  members: GenomeData[];
  /** Epochs in this life, and the age at which its best last improved. */
  age: number;
  improvedAt: number;
  best?: Score;
  restarts: number;
  /** The epoch under way, which is handed out again after a resume. */
  flight?: PendingEpoch;
}

export interface PendingEpoch {
  number: number;
  work: number;
  candidates: number;
  visitors: Migrant[];
}

export interface Tally {
  cells: number;
  islands: number;
  epochs: number;
  records: number;
  candidates: number;
  zoom: number;
}
