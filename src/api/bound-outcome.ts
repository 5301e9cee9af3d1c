import { RunError } from '../errors.js';
import type { BoundPair } from '../game/bound.js';
import { runBounds } from '../store/bounds.js';
import type { Database } from '../store/database.js';
import type { RunRow } from '../store/runs.js';

export interface BoundResult extends BoundPair {
  run: number;
  seed: string;
  candidates: number;
  seconds: number;
  /** It was stopped by a signal, and can be resumed. */
  interrupted: boolean;
}

export function boundOutcomeOf(db: Database, { id, plan, candidates, seconds, status }: RunRow): BoundResult {
  const found = runBounds(db, id);
  if (!found) throw new RunError(`run ${id} was stopped before its first result`);
  return { run: id, seed: plan.seed, candidates, seconds, interrupted: status === 'interrupted', ...found };
}
