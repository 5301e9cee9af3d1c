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

const copies = new WeakMap<Program, Map<string, Promise<HotCopy>>>();

/** Each label, a plain word, has a copy of its own, so that work on another type of number can have one too. */
export function hotCopyOf(program: Program, label = 'floats'): Promise<HotCopy> {
  const byLabel = copies.get(program) ?? new Map<string, Promise<HotCopy>>();
  const copy = byLabel.get(label) ?? load(program, label);
  copies.set(program, byLabel.set(label, copy));
  return copy;
}

async function load(program: Program, label: string): Promise<HotCopy> {
  const copy = `?${label}=${program.hash ?? program.name}`;
  const [simulator, view, policy] = await Promise.all([
    import(`../../core/model/simulator.js${copy}`),
    import(`../../core/model/policy-view.js${copy}`),
    program.privateCopy(label),
  ]);
  if (program.hash) addCountChecks(view.PolicyView.prototype);
  return { Simulator: simulator.Simulator, PolicyView: view.PolicyView, policy };
}
