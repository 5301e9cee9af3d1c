import type { Finding } from '../../core/findings/finding.js';
import type { Space } from '../../engines/instance-search/admission.js';
import type { Grown } from '../../engines/instance-search/counts.js';
import type { GenomeData, Migrant } from '../../engines/instance-search/genome.js';
import type { Plateau } from '../../engines/instance-search/plateau.js';
import type { Score } from '../../engines/instance-search/population.js';
import type { Stone } from '../../engines/instance-search/stones.js';

// These types are the checkpoint format. A new field must be optional, and any other change takes a migration.

/** One choice of parameters and machines under attack. */
export interface Cell {
  index: number;
  params: Record<string, string>;
  machines: number;
  /** If set, the cell is about every count from 2 up to `machines`, and the search has come as far as `reached`. */
  isAny?: boolean;
  reached?: number;
  /** It rises unless the plan has a limit. */
  maxJobs: number;
  /** Once it has widened: the last limit under which the record has stood, or 0 if that has risen since. */
  stoodAt?: number;
  zoom: number;
  epochs: number;
  /** The work handed out so far. */
  work: number;
  candidates: number;
  seconds: number;
  /** The best genomes that any of its islands has had. */
  archive: GenomeData[];
  /** The work done before its ratio last rose, and since. */
  worked?: { before: number; since: number };
  /** The highest that its islands have seen, the best stone below it, and that stone's certified finding. */
  plateau?: Plateau & { nearest?: GenomeData; finding?: Finding };
  record?: GenomeData;
  /** When the record was set, and when the other cells' records were last tried here, counted in records. */
  stamp: number;
  seen: number;
  /** Rounds of trying other cells' records after the budget ran out. */
  exchanges: number;
  /** The highest ratio among its islands, and how many of the independent ones reached it. */
  agreement?: { ratio: number; reachedBy: number; islands: number };
  /** Starting points for its first epoch. */
  seeds: Migrant[];
  /** In a sweep: how many records the run had set when the cell was last scored on known instances. */
  scored?: number;
  /** The id of its best certified finding. */
  finding?: string;
  /** With `isAny`, once the run has ended: the same for each count. */
  byMachines?: string[];
}

export interface IslandState {
  index: number;
  cell: number;
  members: GenomeData[];
  stones?: Stone[];
  plateau?: Plateau;
  /** Its place among the islands that begin with a sprint. */
  sprint?: number;
  /** Its place among those that grow cases across the machine counts, and what it has grown. */
  grower?: number;
  grown?: Grown;
  /** Epochs in this life, and the age at which its best last improved. */
  age: number;
  improvedAt: number;
  best?: Score;
  restarts: number;
  /** In this life: the ratio for which it was counted in its cell's agreement, and whether it took in other cells' records. */
  countedAt?: number;
  hadVisitors?: boolean;
  /** The epoch under way, which is handed out again after a resume. */
  flight?: PendingEpoch;
}

export interface PendingEpoch {
  number: number;
  work: number;
  stoneShare?: number;
  growthShare?: number;
  /** The cell's limit when the epoch was handed out. */
  maxJobs?: number;
  trials?: Space;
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
