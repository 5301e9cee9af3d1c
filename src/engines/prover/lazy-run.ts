// A run is a series of steps: the shop goes on to its next event, and the policy is called if it is due.
import { PolicyError } from '../../core/errors.js';
import { Untraceable } from '../../core/linear/untraceable.js';
import type { AnyPolicy, Controls } from '../../core/model/policy.js';
import { PolicyView } from '../../core/model/policy-view.js';
import type { LazyShop, Position } from './lazy-shop.js';

const MOST_CALLS_PER_JOB = 30;

/** A `replace` rule is left at the last arrival, since LPT alone decides from there on. An `act` rule ends at ALG. */
export function isOver<N>(
  { instance, mayAct }: LazyShop<N>,
  { call, released, running, pending }: Position<N>,
): boolean {
  return !call && released === instance.jobs.length && (!mayAct || running.length + pending.length === 0);
}

/** Goes on to the next event, after so many earlier ones. */
export function advance<N>(shop: LazyShop<N>, events: number): void {
  if (events > MOST_CALLS_PER_JOB * shop.instance.jobs.length)
    throw new Untraceable(
      `the policy may wake more than ${MOST_CALLS_PER_JOB} times for each job, as a repeating timer does`,
    );
  if (shop.mayAct) shop.call = { arrived: toNextEvent(shop) };
  else if (!shop.isFull || !completeOneBy(shop, shop.release[shop.released])) {
    const arrived = shop.arrive();
    if (shop.isFull) shop.call = { arrived };
    else shop.startPending(arrived);
  }
}

export function callPolicy<N>(shop: LazyShop<N>, policy: AnyPolicy, view: Controls, state: unknown): void {
  const arrived = shop.call?.arrived;
  shop.call = undefined;
  policy.act?.(view, arrived, state);
  const victim = policy.replace?.(view, arrived as number, state);
  if (victim === undefined || victim === null) return;
  shop.kill(victim);
  shop.startPending(arrived as number);
}

export function viewOf<N>(shop: LazyShop<N>): Controls {
  return new PolicyView(shop) as unknown as Controls;
}

/** All the steps of one run. */
export function runUntilOver<N>(shop: LazyShop<N>, policy: AnyPolicy): void {
  const view = viewOf(shop);
  const state = policy.init?.(view);
  for (let events = 0; !isOver(shop, shop); events++) {
    advance(shop, events);
    if (shop.call) callPolicy(shop, policy, view, state);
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

/** Returns the job that arrives, if that is the event. */
function toNextEvent<N>(shop: LazyShop<N>): number | undefined {
  const { math, running, ends, alarms, release, released } = shop;
  const events = [...running.map((job) => ends[job]), ...alarms];
  const times = released < release.length ? [...events, release[released]] : events;
  if (times.length === 0) throw new PolicyError('it never finishes');
  const first = math.least(times);
  if (first === events.length) return shop.arrive();
  shop.now = events[first];
  const isDue = events.map((time, place) => place === first || (place > first && math.le(time, shop.now)));
  shop.alarms = alarms.filter((_, place) => !isDue[running.length + place]);
  for (const job of running.filter((_, place) => isDue[place])) shop.complete(job);
  return undefined;
}
