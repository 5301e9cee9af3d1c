/** A certificate says something that is not so. The message is the reason. */
export class FalseClaim extends Error {}

/** A claim could be shown neither true nor false, as when time runs out. The message is the reason. */
export class Unsettled extends Error {}

export function demand(holds: unknown, reason: string): asserts holds {
  if (!holds) throw new FalseClaim(reason);
}
