import type { TuneOptions } from '../runs/engine/options.js';
import { planTune } from '../runs/engine/planning.js';
import { start } from '../runs/start.js';
import type { TuneResult } from './tune-outcome.js';

/** Searches for the parameters with the least worst case. */
export async function tune(options: TuneOptions): Promise<TuneResult> {
  return start(await planTune(options), options);
}
