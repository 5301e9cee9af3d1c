let interruption: Int32Array | undefined;

/** From now on, every deadline on this thread passes as soon as another thread sets the flag. */
export function interruptBy(flag: Int32Array | undefined): void {
  interruption = flag;
}

/** A deadline is a value of `Date.now()`, or infinity. */
export function isPast(deadline: number): boolean {
  return Date.now() > deadline || (interruption !== undefined && Atomics.load(interruption, 0) !== 0);
}

/** The moment at which this share of the time left will have gone. */
export function partWayTo(deadline: number, share: number): number {
  return Date.now() + share * (deadline - Date.now());
}
