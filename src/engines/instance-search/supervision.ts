import type { Instance } from '../../core/model/instance.js';
import { TIMED_OUT, withinTime } from '../../core/policies/checks/watchdog.js';
import { blame, guarded, runExactly } from '../../core/policies/exact-run.js';
import type { Program } from '../../core/policies/target.js';
import { instanceOf } from './genome.js';
import type { SearchTools } from './tools.js';

export type Watched = Pick<SearchTools, 'target' | 'scorer' | 'programme'>;

const FIRST_PATIENCE_SECONDS = 2;
const patience = new WeakMap<Program, number>();

/**
 * Runs repeatable work under a watchdog. When it fails or overruns, the instance that the policy last saw is tried
 * alone: if that goes well, the work was merely slow and starts again with more time.
 */
export function supervised<T>(tools: Watched, work: () => T, onOverrun?: (seconds: number) => void): T {
  const { target } = tools;
  if (!target.isUsers) return work();
  for (;;) {
    const seconds = patience.get(target.program) ?? FIRST_PATIENCE_SECONDS;
    try {
      const result = withinTime(seconds, work);
      if (result !== TIMED_OUT) return result;
    } catch (error) {
      const instance = retrySuspect(tools);
      throw instance ? blame(tools.target, instance, error) : error;
    }
    onOverrun?.(FIRST_PATIENCE_SECONDS);
    retrySuspect(tools);
    patience.set(target.program, 2 * seconds);
  }
}

export function retrySuspect({ target, scorer, programme }: Watched): Instance | undefined {
  const { suspect } = scorer;
  if (!suspect) return undefined;
  const instance = instanceOf(suspect.toData());
  runExactly(target, instance);
  guarded(target, instance, () => {
    scorer.score(suspect);
    programme.region.trace(suspect);
  });
  return instance;
}
