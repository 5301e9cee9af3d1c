// The options that commands share. planning.ts checks them, and each kind of run adds its own in its folder.

import type { Progress } from './work.js';

export interface DatabaseOptions {
  /** The SQLite file. The default is `results/hunts.db` under the current directory. */
  db?: string;
}

export interface NoticeOptions {
  /** Receives warnings and notes that do not stop the work. */
  onNotice?(message: string): void;
}

export interface PolicyOptions {
  /** The name of a built-in policy, or the path of a .ts, .js or .mjs file. The default is `lpt-restart`. */
  policy?: string;
  /** Exact numbers, such as `0.2`, `'1/200'` or `'sqrt(2)-1'`. */
  params?: Readonly<Record<string, string | number>>;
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
  onStart?(start: { run: number; kind: string; seed: string; islands: number; policy?: string }): void;
  onProgress?(progress: Progress): void;
}

/** With `'any'`, a search climbs through the counts from 2 on for as long as its budget lasts. */
export type MachineCounts = number | readonly number[] | 'any';

export interface SearchOptions extends RunOptions, PolicyOptions {
  /** A hard limit. Without it, the search widens by itself. */
  maxJobs?: number;
  /** Drawn at random if absent. */
  seed?: string | number;
  islands?: number;
  /** `exact` solves OPT at every step of the local search, which is slower. */
  scoring?: 'screened' | 'exact';
  /** Start from random instances only: no catalogue, and nothing from the database. */
  cold?: boolean;
}

/** Here `seconds` and `candidates` are counted from now, and replace what was left of the run's budget. */
export interface ResumeOptions extends RunOptions {
  /** The default is the latest unfinished run. */
  run?: number;
  /** The run's policy file, if it has moved or the run is another user's. Its hash must match. */
  policy?: string;
  stopAt?: string | number;
  /** Raises the run's limit on jobs. */
  maxJobs?: number;
}
