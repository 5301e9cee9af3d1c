import type { Finding } from '../core/findings/finding.js';
import { type Bound, isBound } from '../engines/game-rules/bound.js';
import { isProof, type Proof } from '../engines/prover/proof.js';
import { boundRows, parseBoundRow } from './bounds.js';
import type { Database } from './database.js';
import { findingById, hasFinding } from './findings.js';
import { proofsById } from './proofs.js';

/** A finding, a proof or a bound. The tag lies beside it, since their own formats are fixed. */
export type Certificate =
  { kind: 'finding'; value: Finding } | { kind: 'proof'; value: Proof } | { kind: 'bound'; value: Bound };

/** For one that a caller of the library hands in. */
export function tagged(value: Finding | Proof | Bound): Certificate {
  if (isBound(value)) return { kind: 'bound', value };
  return isProof(value) ? { kind: 'proof', value } : { kind: 'finding', value };
}

/** Accepts any unambiguous start of an id. */
export function certificateById(db: Database, id: string): Certificate {
  // A start that named a finding before there were proofs still does.
  const others: Certificate[] =
    !id || hasFinding(db, id)
      ? []
      : [
          ...proofsById(db, id).map((value) => ({ kind: 'proof', value }) as const),
          ...boundRows(db, id).map((row) => ({ kind: 'bound', value: parseBoundRow(row) }) as const),
        ];
  return others.length === 1 ? others[0] : { kind: 'finding', value: findingById(db, id) };
}
