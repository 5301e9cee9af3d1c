import type { PolicyId } from '../core/policies/target.js';
import { contradictionOf } from '../engines/prover/proof.js';
import type { Database } from '../store/database.js';
import { contradictedProofs } from '../store/proofs.js';
import type { NoticeOptions } from './options.js';

/** For whatever may have stored a finding of this policy. */
export function warnOfFalseProofs(db: Database, policy: Omit<PolicyId, 'params'>, { onNotice }: NoticeOptions): void {
  for (const proof of contradictedProofs(db, policy)) onNotice?.(`WARNING: ${contradictionOf(proof)}`);
}
