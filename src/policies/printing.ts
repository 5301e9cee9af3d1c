import { Console } from 'node:console';
import { Writable } from 'node:stream';

let isMuted = false;

/** A policy's `console`. Standard output is kept for results. */
export const policyConsole = new Console(
  new Writable({
    write(chunk, _, done): void {
      if (!isMuted) process.stderr.write(chunk);
      done();
    },
  }),
);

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
