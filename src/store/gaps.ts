// The best bound against every policy, beside the best that a policy is proven to achieve.

import { exactNumber } from '../core/findings/finding.js';
import { Exact } from '../core/numbers/exact.js';
import { readBack } from '../core/numbers/parse.js';
import { UPPER_BOUNDS } from '../core/policies/bounds.js';
import { describePolicy } from '../core/policies/target.js';
import { ADVERSARIES, isValidOn } from '../engines/catalog/adversaries.js';
import { flawInBound, type Gap } from '../engines/game-rules/bound.js';
import { listBounds } from './bounds.js';
import type { Database } from './database.js';

const CHECKER_MS = 5000;

/** A stored bound counts only where it beats the catalogue, and passes the checker again. */
export function gapOn(machines: number, db: Database): Gap | undefined {
  const [named] = ADVERSARIES.filter((entry) => isValidOn(entry, machines))
    .map(({ ratio, source }) => ({ ratio: readBack(ratio), source }))
    .sort((a, b) => b.ratio.compare(a.ratio));
  const deadline = Date.now() + CHECKER_MS;
  const stored = listBounds(db, machines).find(
    (bound) =>
      bound.adversary.machines === machines &&
      (named?.ratio ?? Exact.ONE).lt(readBack(bound.ratio.exact)) &&
      !flawInBound(bound, deadline),
  );
  const lower = stored ? { ratio: readBack(stored.ratio.exact), source: `bound ${stored.id}` } : named;
  if (!lower) return undefined;
  const [upper] = UPPER_BOUNDS.filter((theorem) => (theorem.machines ?? machines) === machines)
    .map(({ policy, params, ratio }) => ({ ratio: readBack(ratio), policy: describePolicy({ name: policy, params }) }))
    .sort((a, b) => a.ratio.compare(b.ratio));
  return {
    machines,
    lower: exactNumber(lower.ratio),
    source: lower.source,
    upper: exactNumber(upper.ratio),
    policy: upper.policy,
    gap: exactNumber(upper.ratio.sub(lower.ratio)),
  };
}

/** For each number of machines at which a known bound changes, and for each with a stored bound. */
export function allGaps(db: Database): Gap[] {
  const stored = listBounds(db).map(({ adversary }) => adversary.machines);
  const proven = UPPER_BOUNDS.flatMap(({ machines }) => (machines ? [machines, machines + 1] : []));
  const counts = new Set([...ADVERSARIES.map(({ leastMachines }) => leastMachines), ...proven, ...stored]);
  return [...counts].sort((a, b) => a - b).flatMap((machines) => gapOn(machines, db) ?? []);
}
