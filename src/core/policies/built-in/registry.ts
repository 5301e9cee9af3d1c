import { InputError, quoted } from '../../errors.js';
import type { AnyPolicy } from '../../model/policy.js';
import candidate1 from './candidate-1.js';
import candidate2 from './candidate-2.js';
import candidate3 from './candidate-3.js';
import lpt from './lpt.js';
import lptRestart from './lpt-restart.js';
import sleepy from './sleepy.js';

export const DEFAULT_POLICY = 'lpt-restart';

export const BUILT_IN: ReadonlyMap<string, AnyPolicy> = new Map(
  [lpt, lptRestart, sleepy, candidate1, candidate2, candidate3].map((policy) => [policy.name, policy]),
);

export function builtInPolicy(name: string): AnyPolicy {
  const policy = BUILT_IN.get(name);
  if (policy) return policy;
  const choices = [...BUILT_IN.keys()].join(', ');
  throw new InputError(`unknown policy ${quoted(name)}; choose ${choices}, or a path to a .ts, .js or .mjs file`);
}
