import type { ProveOptions } from '../runs/engine/options.js';
import { planProof } from '../runs/engine/planning.js';
import type { ProveResult } from '../runs/prove/result.js';
import { start } from '../runs/start.js';

/** Finds the exact worst case among all instances of at most `maxJobs` jobs, and stores the proof. */
export async function prove(options: ProveOptions): Promise<ProveResult> {
  return start(await planProof(options), options);
}
