// What a policy can do. docs/internals/soundness.md shows that it gains nothing by doing anything else.
import { Exact } from '../../core/numbers/exact.js';

/** A job that has been released and is not complete. It is running if it has less than its size left. */
export interface Unfinished {
  readonly size: Exact;
  readonly left: Exact;
}

/** The largest jobs first, and of equal jobs the most advanced. */
export type Position = readonly Unfinished[];

export function isRunning({ size, left }: Unfinished): boolean {
  return String(size) !== String(left);
}

function inOrder(jobs: Unfinished[]): Position {
  return jobs.sort((a, b) => b.size.compare(a.size) || a.left.compare(b.left));
}

export function afterRelease(position: Position, sizes: readonly Exact[]): Position {
  return inOrder([...position, ...sizes.map((size) => ({ size, left: size }))]);
}

/**
 * Every choice of jobs to run next, as their places in the position. No machine idles while a job waits, and of
 * equal jobs the most advanced are taken. Unless the policy may kill, the running jobs are among them.
 */
export function* choices(position: Position, machines: number, mayKill: boolean, from = 0): Generator<number[]> {
  const wanted = Math.min(machines, position.length - from);
  if (from === position.length) yield [];
  if (from === position.length) return;
  const equal = [...position.keys()].filter((place) => position[place].size.eq(position[from].size));
  const others = position.length - from - equal.length;
  const least = Math.max(wanted - others, mayKill ? 0 : equal.filter((place) => isRunning(position[place])).length);
  for (let count = Math.min(wanted, equal.length); count >= least; count--) {
    for (const rest of choices(position, machines - count, mayKill, from + equal.length))
      yield [...equal.slice(0, count), ...rest];
  }
}

/** How long the chosen jobs run until one completes, or the time allowed is up. */
export function untilNextEvent(position: Position, chosen: readonly number[], allowed?: Exact): Exact {
  const times = [...chosen.map((place) => position[place].left), ...(allowed ? [allowed] : [])];
  return times.reduce((least, time) => (time.lt(least) ? time : least), times[0] ?? Exact.ZERO);
}

/** The chosen jobs advance. Any other job that was running is killed, and loses its work. */
export function afterRunning(position: Position, chosen: readonly number[], time: Exact): Position {
  return position
    .map(({ size, left }, place) => ({ size, left: chosen.includes(place) ? left.sub(time) : size }))
    .filter(({ left }) => !left.isZero);
}
