import { isDeepStrictEqual } from 'node:util';
import type { Migrant } from '../../engines/instance-search/genome.js';
import type { Cell } from '../hunt/state.js';
import type { TunePlan } from './plan.js';

/** These keep a screen's pool and an epoch's visitors within what a task may hold. */
const MOST_INSTANCES = 1000;
const MOST_CASES = 500;
/** For each count, when there may be instances on all 128. */
const ROOM_FOR_ANY = 7;

/** Puts what is new in front. Each number of machines has its own room, so that none crowds out another. */
export function poolWith(
  { machines, anyMachines, ranges }: TunePlan,
  pool: readonly Migrant[],
  found: readonly Migrant[],
): Migrant[] {
  const room = anyMachines
    ? ROOM_FOR_ANY
    : Math.min(30 + 30 * ranges.length, Math.floor(MOST_INSTANCES / machines.length));
  const fresh = found.filter((migrant) => !pool.some((old) => isAlike(old, migrant)));
  const taken = new Map<number, number>();
  return [...fresh, ...pool].filter((migrant) => {
    const before = taken.get(migrant.machines) ?? 0;
    taken.set(migrant.machines, before + 1);
    return before < room;
  });
}

function isAlike(a: Migrant, b: Migrant): boolean {
  return a.machines === b.machines && Math.abs(a.ratio - b.ratio) < 1e-6 && isDeepStrictEqual(a.params, b.params);
}

/** What a hunt on one number of machines starts from. It can lift a case from fewer machines. */
export function seedsFrom(pool: readonly Migrant[], cases: readonly Migrant[], space: Cell): Migrant[] {
  const fitting = cases.filter(({ machines, size }) => machines <= space.machines && size.length <= space.maxJobs);
  return [...pool.filter(({ machines }) => space.isAny || machines === space.machines), ...fitting.slice(-MOST_CASES)];
}
