import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { demand, Unsettled } from '../core/findings/false-claim.js';
import { strengthOf } from '../core/findings/finding.js';
import { describePolicy } from '../core/policies/target.js';
import { countIn } from '../formats/claims/fields.js';
import type { Ceiling } from '../formats/claims/results.js';
import type { ProveOptions } from '../runs/prove/kind.js';
import type { ProveResult } from '../runs/prove/result.js';

/** Checks each `provedUpTo` of a result that does not hold its proof, by proving it afresh. */
export class Ceilings {
  private readonly proofs = new Map<string, ProveResult>();

  async check(
    { field, policy, machines: counts, ratio, isStrict }: Ceiling,
    options: Omit<ProveOptions, 'maxJobs'>,
  ): Promise<void> {
    if (!field.isGiven) return;
    const maxJobs = countIn(field);
    for (const machines of maxJobs > 0 ? counts : []) {
      const key = JSON.stringify([policy, machines, maxJobs, String(ratio)]);
      const proof = this.proofs.get(key) ?? (await afresh({ ...options, machines, maxJobs, atMost: String(ratio) }));
      this.proofs.set(key, proof);
      const reached = strengthOf(proof.best);
      demand(
        isStrict ? reached.lt(ratio) : reached.le(ratio),
        `${field.path} is not ${maxJobs}: ${describePolicy(policy)} reaches ${reached} on ${machines} machines with ${proof.best.instance.jobs.length} jobs`,
      );
      if (!proof.complete)
        throw new Unsettled(
          `only ${proof.provedUpTo} of its ${maxJobs} jobs were proved again in the time allowed; raise --time`,
        );
    }
    field.tick();
  }
}

/** In a database of its own, so that nothing stored is believed, and nothing is left behind. */
async function afresh(options: ProveOptions): Promise<ProveResult> {
  const { prove } = await import('./runs.js');
  const folder = mkdtempSync(join(tmpdir(), 'adversary-verify-'));
  try {
    return await prove({ ...options, db: join(folder, 'proof.db') });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
