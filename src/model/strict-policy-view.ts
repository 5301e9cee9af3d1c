import { PolicyError } from '../errors.js';
import { PolicyView } from './policy-view.js';

/** A shop that refuses the extra arguments that JavaScript would silently drop, as in `shop.start(a, b)`. */
export class StrictPolicyView<N> extends PolicyView<N> {}

for (const [name, { value: method }] of Object.entries(Object.getOwnPropertyDescriptors(PolicyView.prototype))) {
  if (typeof method !== 'function' || name === 'constructor') continue;
  Object.defineProperty(StrictPolicyView.prototype, name, {
    value(this: unknown, ...given: unknown[]): unknown {
      // As the callback of `map` or `forEach`, a method also gets the index and the array.
      if (given.length <= method.length || Array.isArray(given[2])) return method.apply(this, given);
      throw new PolicyError(
        `shop.${name} takes ${['no argument', '1 argument', '2 arguments'][method.length]}, but was given ${given.length}`,
      );
    },
  });
}
