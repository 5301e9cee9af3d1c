// The prover: no instance of n jobs with OPT ≤ 1 has a job that ends after ρ, given that none of fewer jobs has.
//
// Every comparison in a run is linear in the releases and sizes, so the instances of n jobs fall into finitely many
// regions on which the policy acts alike.
//
// 1. The policy runs on unknown numbers, one call at a time. Each comparison has a few answers that cover all cases,
//    with strict and weak rows as the tie rules say. Every answer is followed, also into regions with no interior.
// 2. The paths through a call that act alike and remember the same are one outcome, and what follows is walked once.
//    The rows that they share are added. The rest is a choice, "one of these holds", which is put off until a point
//    that survives breaks it. `min` and `max` stay unevaluated, and become such choices when they are compared.
// 3. At the end of a run, each job gets each offline machine in turn, with the rows that say that it fits.
// 4. A point that survives it all is a counterexample. The caller, in runs/prove/, confirms it with the real simulator
//    and solver, sharpens it and raises ρ to its limit. The walk then goes on from the same place.
//
// Invariants:
// - A branch is dropped only on multipliers that sum rows in force to a contradiction. The simplex methods propose
//   them, and the audit can only stop a proof.
// - The cases of a choice cover every instance of the branch in which it was made.
// - The branches handed back cover all that is not yet proved. What is proved for ρ holds for any higher ρ.
// - Fixing OPT ≤ 1 loses nothing, because a policy with a time scale of its own is refused.
//
// Read on in contradiction.ts, region.ts, forms.ts and row.ts; condition.ts and assumptions.ts (2); values.ts,
// asking.ts and paths.ts (1); lazy-run.ts with the shop that it drives, and steps.ts; outcomes.ts (2) and walk.ts; and
// claim.ts (3). Those must be trusted, unless log-writer.ts writes a certificate. warm-simplex.ts, whole-multipliers.ts,
// exact-multipliers.ts, exact-decision.ts and audit.ts need not be. proof.ts is the record of a finished proof.

import { Untraceable } from '../../core/linear/untraceable.js';
import { type InstanceJson, instanceToJson } from '../../core/model/instance.js';
import { readBack } from '../../core/numbers/parse.js';
import { muted } from '../../core/policies/checks/printing.js';
import { TIMED_OUT, withinTime } from '../../core/policies/checks/watchdog.js';
import type { Program, Target } from '../../core/policies/target.js';
import { Audit } from './audit.js';
import { Claim } from './claim.js';
import { Forms } from './forms.js';
import { Values } from './values.js';
import { type Branch, Overdue, Walk } from './walk.js';

const MOST_VALUES = 150_000;
const FIRST_PATIENCE_SECONDS = 3;

/** A part of the proof that no instance of `jobs` jobs exceeds `ratio`, which must hold for fewer jobs. */
export interface Exploration {
  machines: number;
  jobs: number;
  ratio: string;
  /** The last one comes first. */
  branches: Branch[];
  /** It stops after about this much work. */
  work: number;
  /** If it cannot stop before this much, it refuses. */
  mostWork?: number;
}

export interface Explored {
  /** What is still to be done. For all the rest of the branches, the claim is proved. */
  branches: Branch[];
  work: number;
  /** An instance that exceeds the ratio. It lies in the last of the branches. */
  counterexample?: InstanceJson;
  /** Why this policy cannot be proved. */
  refusal?: string;
  /** Set if paths that act alike could not be merged, for what the policy remembers. */
  hiddenState?: boolean;
}

let values = new Values(new Forms());
const patience = new WeakMap<Program, number>();

/** A pure function, unless the deadline cuts it short. */
export function explore(
  target: Target,
  exploration: Exploration,
  deadline: number = Number.POSITIVE_INFINITY,
): Explored {
  const { machines, jobs, ratio, branches, work, mostWork } = exploration;
  for (;;) {
    if (values.forms.size > MOST_VALUES) values = new Values(new Forms());
    const claim = new Claim(values, machines, jobs, readBack(ratio));
    const audit = new Audit(target, claim.instance, branches.at(-1)?.answers ?? []);
    const walk = new Walk(target, values, claim, audit, { work, deadline, mostWork });
    const run = (): Explored => walked(walk, claim, branches);
    const seconds = patience.get(target.program) ?? FIRST_PATIENCE_SECONDS;
    const explored = target.isUsers ? muted(() => withinTime(seconds, run)) : run();
    if (explored !== TIMED_OUT) return explored;
    // The watchdog may have struck in the middle of anything.
    values = new Values(new Forms());
    walk.blameEndlessCall();
    patience.set(target.program, 2 * seconds);
  }
}

function walked(walk: Walk, { region }: Claim, given: readonly Branch[]): Explored {
  const branches = [...given];
  try {
    while (branches.length > 0 && !walk.isStopped) walk.through(branches.pop() as Branch);
  } catch (error) {
    if (error instanceof Overdue) return { branches: [...given], work: region.work };
    if (!(error instanceof Untraceable)) throw error;
    return { branches: [...given], work: region.work, refusal: error.message };
  }
  const explored: Explored = { branches: [...branches, ...walk.left.toReversed()], work: region.work };
  if (walk.counterexample) explored.counterexample = instanceToJson(walk.counterexample);
  if (walk.hasKeptApart) explored.hiddenState = true;
  return explored;
}
