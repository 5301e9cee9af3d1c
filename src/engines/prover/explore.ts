// The prover: no instance of n jobs with OPT ≤ 1 has a job that ends after ρ, given that none of fewer jobs has.
//
// Every comparison in a run is linear in the releases and sizes, so the instances of n jobs fall into finitely many
// regions on which the policy acts alike.
//
// 1. The policy runs on unknown numbers. Each comparison has a few answers that cover all cases, with strict and weak
//    rows as the tie rules say. Every answer is followed, also into regions with no interior.
// 2. At the end of a run, each job gets each offline machine in turn, with the rows that say that it fits.
// 3. A point that survives is a counterexample. The caller, in runs/prove/, confirms it with the real simulator and
//    solver, sharpens it and raises ρ to its limit. The walk then goes on from the same place.
//
// Invariants:
// - A branch is dropped only on multipliers that sum rows in force to a contradiction. The simplex methods propose
//   them, and the audit can only stop a proof.
// - The branches handed back cover all that is not yet proved. What is proved for ρ holds for any higher ρ.
// - Fixing OPT ≤ 1 loses nothing, because a policy with a time scale of its own is refused.
//
// Read on in contradiction.ts, region.ts, forms.ts and row.ts, decision-tree.ts (1), lazy-run.ts with the shop that it
// drives, and claim.ts (2). Those must be trusted, as docs/internals/soundness.md says. warm-simplex.ts,
// whole-multipliers.ts, exact-decision.ts and audit.ts need not be. proof.ts is the record of a finished proof.

import { isPast } from '../../core/deadline.js';
import { messageOf } from '../../core/errors.js';
import { Untraceable } from '../../core/linear/untraceable.js';
import { type Instance, type InstanceJson, instanceToJson } from '../../core/model/instance.js';
import { mapParams } from '../../core/model/run.js';
import { jobsOf } from '../../core/model/variables.js';
import type { Exact } from '../../core/numbers/exact.js';
import { readBack } from '../../core/numbers/parse.js';
import { muted } from '../../core/policies/checks/printing.js';
import { TIMED_OUT, withinTime } from '../../core/policies/checks/watchdog.js';
import { runExactly } from '../../core/policies/exact-run.js';
import type { Program, Target } from '../../core/policies/target.js';
import { Audit } from './audit.js';
import { Claim } from './claim.js';
import { type Branch, DecisionTree, NO_ANSWER } from './decision-tree.js';
import { type Form, Forms } from './forms.js';
import { runToEnd, runToLastArrival } from './lazy-run.js';
import { LazyShop } from './lazy-shop.js';

const MOST_FORMS = 60_000;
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
}

export interface Explored {
  /** What is still to be done. For all the rest of the branches, the claim is proved. */
  branches: Branch[];
  work: number;
  /** An instance that exceeds the ratio. It lies in the last of the branches. */
  counterexample?: InstanceJson;
  /** Why this policy cannot be proved. */
  refusal?: string;
}

let forms = new Forms();
const patience = new WeakMap<Program, number>();

/** A pure function, unless the deadline cuts it short. */
export function explore(
  target: Target,
  exploration: Exploration,
  deadline: number = Number.POSITIVE_INFINITY,
): Explored {
  for (;;) {
    if (forms.size > MOST_FORMS) forms = new Forms();
    const explorer = new Explorer(target, exploration, deadline);
    const seconds = patience.get(target.program) ?? FIRST_PATIENCE_SECONDS;
    const explored = target.isUsers ? muted(() => withinTime(seconds, () => explorer.run())) : explorer.run();
    if (explored !== TIMED_OUT) return explored;
    // The watchdog may have struck in the middle of anything.
    forms = new Forms();
    explorer.blamePolicy();
    patience.set(target.program, 2 * seconds);
  }
}

class Explorer {
  private readonly claim: Claim;
  private readonly tree: DecisionTree;
  private readonly audit: Audit;
  private readonly params: Record<string, Form>;

  constructor(
    private readonly target: Target,
    private readonly exploration: Exploration,
    private readonly deadline: number,
  ) {
    const { machines, jobs, ratio } = exploration;
    this.claim = new Claim(forms, machines, jobs, readBack(ratio));
    this.tree = new DecisionTree(forms, this.claim.region);
    this.audit = new Audit(target, exploration.branches.at(-1)?.answers ?? []);
    this.params = mapParams(target, (value) => forms.constant(value));
  }

  run(): Explored {
    const { tree, exploration } = this;
    const { region } = this.claim;
    const branches = [...exploration.branches];
    const unfinished = (): Explored => ({ branches: [...branches, ...tree.leave()], work: region.work });
    try {
      for (let branch = branches.pop(), runs = 1; branch; branch = branches.pop()) {
        tree.enter(branch);
        for (let goesOn = true; goesOn; runs++) {
          const point = this.followOneRun();
          if (point) return { ...unfinished(), counterexample: instanceToJson(this.instanceAt(point)) };
          goesOn = tree.advance();
          if (region.work < exploration.work && (runs % 32 > 0 || !isPast(this.deadline))) continue;
          return goesOn ? unfinished() : { branches, work: region.work };
        }
      }
    } catch (error) {
      if (!(error instanceof Untraceable)) throw error;
      return { branches: exploration.branches, work: region.work, refusal: error.message };
    }
    return { branches, work: region.work };
  }

  /** Runs the real simulator on a point of the present region, which throws if the policy fails there. */
  blamePolicy(): boolean {
    const point = this.claim.region.point();
    if (point) muted(() => runExactly(this.target, this.instanceAt(point)));
    return point !== undefined;
  }

  private followOneRun(): Exact[] | undefined {
    const { claim, tree, target } = this;
    // A user's module is loaded again for each run, so that nothing that it remembers can carry over.
    const policy = target.program.freshCopy?.(false) ?? target.policy;
    const shop = new LazyShop(tree, claim.instance, this.params, policy.act !== undefined);
    try {
      (policy.act ? runToEnd : runToLastArrival)(shop, policy);
      if (tree.failure) throw tree.failure;
    } catch (thrown) {
      const error = tree.failure ?? thrown;
      if (error === NO_ANSWER || !this.blamePolicy()) return undefined;
      throw error instanceof Untraceable
        ? error
        : new Untraceable(`the policy fails on unknown numbers: ${messageOf(error)}`);
    }
    if (this.audit.isDue(this.exploration.jobs, claim.region.work)) this.audit.check(shop, claim.region.rows);
    return policy.act ? claim.counterexampleAt(shop.now) : claim.counterexampleAfter(shop);
  }

  private instanceAt(point: readonly Exact[]): Instance {
    return { machines: this.exploration.machines, jobs: jobsOf(point.slice(0, -1)) };
  }
}
