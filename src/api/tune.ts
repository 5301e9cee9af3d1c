import type { TuneOptions } from './options.js';
import { planTune } from './planning.js';
import { start } from './runs.js';
import type { TuneResult } from './tune-outcome.js';

/** Searches for the parameters with the least worst case. */
export async function tune(options: TuneOptions): Promise<TuneResult> {
  return start(await planTune(options), options);
}
