// How a run stands, live or ended. It only reads what the run last saved.

import { RunError } from '../core/errors.js';
import type { Database } from '../store/database.js';
import { cellsOf, improvementsOf, type RunRow } from '../store/runs.js';
import { LEAST_RISE } from './hunt/convergence.js';
import { firstMaxJobs } from './hunt/plan.js';
import type { AnyKind, TaggedResult } from './kinds.js';

export interface Standing {
  run: RunRow;
  /** What its command would give now. Absent until there is a result. */
  tagged?: TaggedResult;
  /** Of its budget, or by an estimate where that is a count of work. Null if the run has no end. */
  secondsLeft: number | null;
  /** When a ratio last rose, in seconds of the run. */
  lastImproved: number | null;
  /** The room for jobs that its search has come to. */
  maxJobs: number | null;
}

export function standingOf(db: Database, kind: AnyKind, run: RunRow): Standing {
  const rooms = cellsOf(db, run.id).map(({ maxJobs, machines }) => Math.max(maxJobs, firstMaxJobs(run.plan, machines)));
  const standing = {
    run,
    secondsLeft: secondsLeftOf(run, kind.workLeft?.(db, run)),
    lastImproved: lastRise(db, run),
    maxJobs: rooms.length > 0 ? Math.max(...rooms) : null,
  };
  try {
    return { ...standing, tagged: { kind: run.plan.kind, result: kind.resultOf(db, run) } as TaggedResult };
  } catch (error) {
    if (error instanceof RunError && run.status !== 'finished') return standing;
    throw error;
  }
}

function secondsLeftOf({ plan, status, seconds, candidates }: RunRow, workLeft = Infinity): number | null {
  const work = Math.min(workLeft, (plan.candidates ?? Infinity) - candidates);
  const left = Math.min(
    (plan.seconds ?? Infinity) - seconds,
    candidates > 0 ? (work * seconds) / candidates : Infinity,
  );
  if (status === 'finished') return 0;
  return Number.isFinite(left) ? Math.max(0, left) : null;
}

function lastRise(db: Database, { id }: RunRow): number | null {
  const highest = new Map<number, number>();
  let last: number | null = null;
  for (const { cell, ratio, seconds } of improvementsOf(db, id)) {
    if (ratio < (highest.get(cell) ?? 0) + LEAST_RISE) continue;
    highest.set(cell, ratio);
    last = seconds;
  }
  return last;
}
