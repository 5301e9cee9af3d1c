import { PolicyError } from '../../core/errors.js';
import { Untraceable } from '../../core/linear/untraceable.js';
import type { AnyPolicy, Controls } from '../../core/model/policy.js';
import { PolicyView } from '../../core/model/policy-view.js';
import type { LazyShop } from './lazy-shop.js';

const MOST_CALLS_PER_JOB = 30;

/** Runs a `replace` rule until it has dealt with the last arrival. From there on, LPT alone decides. */
export function runToLastArrival<N>(shop: LazyShop<N>, policy: AnyPolicy): void {
  const view = new PolicyView(shop) as unknown as Controls;
  const state = policy.init?.(view);
  for (const { release } of shop.instance.jobs) {
    while (shop.isFull && completeOneBy(shop, release));
    const job = shop.arrive();
    if (shop.isFull) {
      const victim = policy.replace?.(view, job, state);
      if (victim === undefined || victim === null) continue;
      shop.kill(victim);
    }
    shop.startPending(job);
  }
}

/**
 * With nothing pending, any one free machine will do, so other jobs that have ended stay on the list for now. The
 * policy never sees them: it is called only when this finds that every job on the list is still running.
 */
function completeOneBy<N>(shop: LazyShop<N>, time: N): boolean {
  const { math, running, ends, pending } = shop;
  const job =
    pending.length === 0
      ? running.find((other) => math.le(ends[other], time))
      : running[math.least([...running.map((other) => ends[other]), time])];
  if (job === undefined) return false;
  shop.complete(job);
  if (pending.length === 0) return true;
  shop.now = ends[job];
  shop.startPending(shop.largestOf(pending));
  return true;
}

/** Runs an `act` rule to its end, which leaves ALG in `shop.now`. */
export function runToEnd<N>(shop: LazyShop<N>, policy: AnyPolicy): void {
  const { math, running, ends, pending, alarms } = shop;
  const { jobs } = shop.instance;
  const view = new PolicyView(shop) as unknown as Controls;
  const state = policy.init?.(view);
  for (let calls = 0; shop.released < jobs.length || running.length > 0 || pending.length > 0; calls++) {
    if (calls > MOST_CALLS_PER_JOB * jobs.length)
      throw new Untraceable(
        `the policy may wake more than ${MOST_CALLS_PER_JOB} times for each job, as a repeating timer does`,
      );
    const events = [...running.map((job) => ends[job]), ...alarms];
    const times = shop.released < jobs.length ? [...events, jobs[shop.released].release] : events;
    if (times.length === 0) throw new PolicyError('it never finishes');
    const first = math.least(times);
    if (first === events.length) {
      policy.act?.(view, shop.arrive(), state);
      continue;
    }
    shop.now = events[first];
    const isDue = events.map((time, place) => place === first || (place > first && math.le(time, shop.now)));
    const waiting = alarms.filter((_, place) => !isDue[running.length + place]);
    alarms.splice(0, alarms.length, ...waiting);
    for (const job of running.filter((_, place) => isDue[place])) shop.complete(job);
    policy.act?.(view, undefined, state);
  }
}
