import type { Finding } from '../../core/findings/finding.js';
import type { GenomeData, Migrant } from '../../engines/instance-search/genome.js';
import type { SearchState } from '../../engines/instance-search/search.js';

// These types are the checkpoint format. Any change to them takes a migration.

/** The work done before a ratio last rose, and since. */
export interface Worked {
  before: number;
  since: number;
}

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
  /** The worst that any of its islands has had on each number of machines. Ascending. */
  leaders: GenomeData[];
  worked: Worked;
  /** A record that many cases share, the best case below it, and that case's certified finding. */
  plateau?: { ratio: number; nearest?: GenomeData; finding?: Finding };
  record?: GenomeData;
  /** When the record was set, and when the other cells' records were last tried here, counted in records. */
  stamp: number;
  seen: number;
  /** Rounds of trying other cells' records after the budget ran out. */
  exchanges: number;
  /** The highest ratio among its islands, and how many of the independent ones reached it. */
  agreement: { ratio: number; reachedBy: number; islands: number };
  /** Starting points for its next epoch. */
  seeds: Migrant[];
  /** In a sweep: how many records the run had set when the cell was last scored on known instances. */
  scored?: number;
  /** The id of its best certified finding. */
  finding?: string;
  /** With `isAny`: the same for each count. */
  byMachines?: string[];
}

export interface IslandState {
  index: number;
  cell: number;
  /** How many times it has begun again. */
  life: number;
  /** Absent before the first epoch of a life. */
  search?: SearchState;
  /** Its ratio in this life, when that last rose clearly. */
  best: number;
  worked: Worked;
  /** In this life: the ratio for which it was counted in its cell's agreement, and whether it took in other cells' records. */
  countedAt?: number;
  hadVisitors?: boolean;
  /** The epoch under way, which is handed out again after a resume. */
  flight?: PendingEpoch;
}

export interface PendingEpoch {
  number: number;
  work: number;
  /** The cell's limit when the epoch was handed out. */
  maxJobs: number;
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
