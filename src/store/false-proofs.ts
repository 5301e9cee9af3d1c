import type { PolicyId } from '../core/policies/target.js';
import { contradictionOf } from '../engines/prover/proof.js';
import type { Database } from './database.js';
import { contradictedProofs } from './proofs.js';
import type { Waiting } from './waiting.js';

/** For whatever may have stored a finding of this policy. */
export function warnOfFalseProofs(
  db: Database,
  policy: Omit<PolicyId, 'params'>,
  { onNotice }: Pick<Waiting, 'onNotice'>,
): void {
  for (const proof of contradictedProofs(db, policy)) onNotice?.(`WARNING: ${contradictionOf(proof)}`);
}
