// Every finding here is the worst that is stored for its policy, parameters and machines.

import type { Finding } from '../../core/findings/finding.js';
import type { Bound, Gap } from '../../engines/game-rules/bound.js';
import type { Proof } from '../../engines/prover/proof.js';
import type { SweepCell } from '../../runs/hunt/cells.js';
import type { TuneReport } from '../../runs/tune/result.js';
import type { StoredRecord } from '../../runs/worst-stored.js';
import type { Improvement, RunRow } from '../../store/runs.js';

export interface Listed extends StoredRecord {
  finding: Finding;
}

/** Among the searched records on as many machines. Those that tie share a place, but not a row. */
export interface Ranked extends Listed {
  row: number;
  place: number;
  isTied: boolean;
}

export interface RunReport {
  run: RunRow;
  cells: SweepCell[];
  /** Whether some cell shows a worse finding than the run itself has. */
  isOutdone: boolean;
  /** The worst finding for the run's best choice, on whatever number of machines. */
  onAnyCount?: Finding;
  /** How many cells of a sweep have no result. */
  unscored: number;
  /** For a hunt or a check. */
  isSettled?: boolean;
  /** For a tuning that has a winner. */
  tuned?: TuneReport;
  improvements: Improvement[];
}

export interface Contents {
  /** For a few choices, the records by ascending machines. */
  curves: StoredRecord[][];
  ranked: Ranked[];
  unsearched: Listed[];
  proofs: { proof: Proof; finding: Finding }[];
  /** `best` has the best stored bound for each number of machines. */
  bounds: { gaps: readonly Gap[]; best: readonly Bound[] };
  /** The latest. */
  runs: RunReport[];
  totals: { records: number; proofs: number; runs: number };
}
