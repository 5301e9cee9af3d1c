import { RunError } from '../../core/errors.js';
import type { BoundPair } from '../../engines/game-rules/bound.js';
import { runBounds } from '../../store/bounds.js';
import type { Database } from '../../store/database.js';
import type { RunRow } from '../../store/runs.js';
import { basicsOfOutcome, type Outcome } from '../engine/kind.js';

export interface BoundResult extends Outcome, BoundPair {}

export function boundOutcomeOf(db: Database, run: RunRow): BoundResult {
  const found = runBounds(db, run.id);
  if (!found) throw new RunError(`run ${run.id} was stopped before its first result`);
  return { ...basicsOfOutcome(run), ...found };
}
