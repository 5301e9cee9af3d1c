import type { AnyPolicy } from '../model/policy.js';
import type { PolicyView } from '../model/policy-view.js';
import type { Simulator } from '../model/simulator.js';
import { viewForUsers } from './checks/checked-shop.js';
import type { Program } from './target.js';

/**
 * A simulator and a policy that only ever see one type of number. V8 specialises a function to the types it has met, and code
 * that has also run on exact numbers is about five times slower, so the search has module instances of its own.
 */
export interface HotCopy {
  Simulator: typeof Simulator;
  PolicyView: typeof PolicyView;
  policy: AnyPolicy;
}

/** One for plain floats, and one for the handles of traced forms. */
export interface SearchCopies {
  floats: HotCopy;
  traced: HotCopy;
}

const copies = new WeakMap<Program, Promise<SearchCopies>>();

export function hotCopiesOf(program: Program): Promise<SearchCopies> {
  const loaded =
    copies.get(program) ??
    Promise.all([load(program, 'floats'), load(program, 'traced')]).then(([floats, traced]) => ({ floats, traced }));
  copies.set(program, loaded);
  return loaded;
}

async function load(program: Program, label: string): Promise<HotCopy> {
  const copy = `?${label}=${program.hash ?? program.name}`;
  const [simulator, view, policy] = await Promise.all([
    import(`../model/simulator.js${copy}`),
    import(`../model/policy-view.js${copy}`),
    program.privateCopy(label),
  ]);
  const PolicyView = program.hash ? viewForUsers(view.PolicyView) : view.PolicyView;
  return { Simulator: simulator.Simulator, PolicyView, policy };
}
