import type { AnyPolicy } from '../../core/model/policy.js';
import type { PolicyView } from '../../core/model/policy-view.js';
import type { Simulator } from '../../core/model/simulator.js';
import { addCountChecks } from '../../core/policies/checks/checked-shop.js';
import type { Program } from '../../core/policies/target.js';

/**
 * A simulator and a policy that only ever see floats. V8 specialises a function to the types it has met, and code
 * that has also run on exact numbers is about five times slower, so the search has module instances of its own.
 */
export interface HotCopy {
  Simulator: typeof Simulator;
  PolicyView: typeof PolicyView;
  policy: AnyPolicy;
}

const copies = new WeakMap<Program, Promise<HotCopy>>();

export function hotCopyOf(program: Program): Promise<HotCopy> {
  const copy = copies.get(program) ?? load(program);
  copies.set(program, copy);
  return copy;
}

async function load(program: Program): Promise<HotCopy> {
  const copy = `?floats=${program.hash ?? program.name}`;
  const [simulator, view, policy] = await Promise.all([
    import(`../../core/model/simulator.js${copy}`),
    import(`../../core/model/policy-view.js${copy}`),
    program.privateCopy(),
  ]);
  if (program.hash) addCountChecks(view.PolicyView.prototype);
  return { Simulator: simulator.Simulator, PolicyView: view.PolicyView, policy };
}
