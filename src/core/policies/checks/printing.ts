import { Console } from 'node:console';
import { Writable } from 'node:stream';
import { withNumbersShown } from '../../numbers/policy-number.js';

let isMuted = false;

/** Where a policy prints. Standard output is kept for results. */
export const policyOutput = new Writable({
  write(chunk, _, done): void {
    if (!isMuted) process.stderr.write(withNumbersShown(String(chunk)));
    done();
  },
});

export const policyConsole = new Console(policyOutput);

/** Drops what a policy prints during work that only repeats what the user has seen. */
export function muted<T>(work: () => T): T {
  const wasMuted = isMuted;
  isMuted = true;
  try {
    return work();
  } finally {
    isMuted = wasMuted;
  }
}
