// The options that commands share. planning.ts checks them.

import type { PolicyOptions } from '../../api/policy.js';
import type { Progress } from './work.js';

export interface DatabaseOptions {
  /** The SQLite file. The default is `results/hunts.db` under the current directory. */
  db?: string;
}

export interface NoticeOptions {
  /** Receives warnings and notes that do not stop the work. */
  onNotice?(message: string): void;
}

/** Where and for how long a run works. It stops at whichever limit comes first. */
export interface RunOptions extends DatabaseOptions, NoticeOptions {
  seconds?: number;
  /** With this limit and a seed, the result is the same on any number of workers. */
  candidates?: number;
  /** Threads on this machine. The default is one for each core, within a container's CPU quota. */
  workers?: number;
  /** Queues the work on this Redis for `worker` processes. */
  redis?: string;
  /** Saves and stops. The run can be resumed. */
  signal?: AbortSignal;
  /** `policy` is the file that `resume` will have to be given, where the run could not record it. */
  onStart?(start: { run: number; seed: string; islands: number; policy?: string }): void;
  onProgress?(progress: Progress): void;
}

export interface SearchOptions extends RunOptions, PolicyOptions {
  /** The default is 2m + 4, and at least 8. */
  maxJobs?: number;
  /** Drawn at random if absent. */
  seed?: string | number;
  islands?: number;
  /** `exact` solves OPT at every step of the local search, which is slower. */
  scoring?: 'screened' | 'exact';
  /** Start from random instances only: no catalogue, and nothing from the database. */
  cold?: boolean;
}

export interface BoundSearchOptions extends RunOptions, Pick<SearchOptions, 'seed' | 'islands' | 'cold'> {
  /** The default is 2. */
  machines?: number;
  /** In one play. The default is 4m + 6. */
  maxJobs?: number;
  /** Batches of equal jobs in the whole tree. The default is 12. */
  maxBatches?: number;
}

/** Here `seconds` and `candidates` are counted from now, and replace what was left of the run's budget. */
export interface ResumeOptions extends RunOptions {
  /** The default is the latest unfinished run. */
  run?: number;
  /** The run's policy file, if it has moved or the run is another user's. Its hash must match. */
  policy?: string;
  stopAt?: string | number;
}

/** Without `seconds`, a proof goes on until it is complete. */
export interface ProveOptions extends RunOptions, PolicyOptions {
  /** The default is 2. */
  machines?: number;
  maxJobs: number;
  /** Decide whether no instance exceeds this, and stop at the first that does. */
  atMost?: string | number;
  /** How many tasks may be under way at once. Use twice the threads of a cluster. */
  islands?: number;
}

export interface TuneOptions extends Omit<SearchOptions, 'scoring'> {
  /** The default is 2. */
  machines?: number;
  /** One such as `'alpha=0.1:0.4'` for each parameter to tune. */
  range: readonly string[];
}
