import type { ProveOptions } from './options.js';
import { planProof } from './planning.js';
import type { ProveResult } from './proof-outcome.js';
import { start } from './runs.js';

/** Finds the exact worst case among all instances of at most `maxJobs` jobs, and stores the proof. */
export async function prove(options: ProveOptions): Promise<ProveResult> {
  return start(await planProof(options), options);
}
