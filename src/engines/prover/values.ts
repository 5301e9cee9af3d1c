// The numbers on which a policy runs in a proof: linear forms, and the greater or lesser of two values.
import { Untraceable } from '../../core/linear/untraceable.js';
import { ALWAYS, anyOf, both, type Condition, NEVER, ofRows } from './condition.js';
import type { Form, Forms } from './forms.js';

export type Value = Form | Extreme;

/** It stays unevaluated, since "x is above the greatest of these" need not ask which is the greatest. */
export class Extreme {
  readonly isLinear = false;
  /** How many forms it is made of. */
  readonly terms: number;
  readonly sums = new Map<Value, Value>();
  readonly products = new Map<Value, Value>();
  /** As in `Form`. */
  readonly signs: (Condition | undefined)[] = [undefined, undefined];

  constructor(
    readonly isMax: boolean,
    readonly left: Value,
    readonly right: Value,
  ) {
    this.terms = left.terms + right.terms;
  }
}

export function timeScaleOfItsOwn(): Untraceable {
  return new Untraceable('the policy compares a time with a constant, so it acts differently at each scale');
}

/** Computes each value once, so that the same steps give the same object. */
export class Values {
  private readonly extremes = [new Map<Value, Map<Value, Value>>(), new Map<Value, Map<Value, Value>>()];
  private readonly minusOne: Form;

  constructor(readonly forms: Forms) {
    this.minusOne = forms.zero.minus(forms.one);
  }

  extreme(isMax: boolean, left: Value, right: Value): Value {
    const byLeft = this.extremes[Number(isMax)];
    const known = byLeft.get(left) ?? (byLeft.set(left, new Map()).get(left) as Map<Value, Value>);
    return known.get(right) ?? this.learn(known, right, this.newExtreme(isMax, left, right));
  }

  sum(a: Value, b: Value): Value {
    if (a.isLinear) return b.isLinear ? a.plus(b) : this.sum(b, a);
    return a.sums.get(b) ?? this.learn(a.sums, b, this.extreme(a.isMax, this.sum(a.left, b), this.sum(a.right, b)));
  }

  difference(a: Value, b: Value): Value {
    return a.isLinear && b.isLinear ? a.minus(b) : this.sum(a, this.multiple(this.minusOne, b));
  }

  /** `factor` is a constant. A negative one turns the greater into the lesser. */
  multiple(factor: Form, value: Value): Value {
    if (value.isLinear) return factor.times(value);
    const known = value.products.get(factor);
    if (known) return known;
    const isMax = value.isMax !== factor.linear.constant.sign() < 0;
    const product = this.extreme(isMax, this.multiple(factor, value.left), this.multiple(factor, value.right));
    return this.learn(value.products, factor, product);
  }

  /** The instances on which `a` is above `b`, or at least `b`. */
  above(a: Value, b: Value, strict: boolean): Condition {
    return this.positive(this.difference(a, b), strict);
  }

  /** Those on which the value at `place` is the least, or the greatest. Together, the places cover every instance. */
  first(values: readonly Value[], place: number, isForLeast: boolean): Condition {
    let condition = ALWAYS;
    for (let other = 0; other < values.length; other++) {
      if (other === place) continue;
      // A tie goes to the first of the least and to the last of the greatest, so each instance has exactly one place.
      const lead = isForLeast
        ? this.above(values[other], values[place], other < place)
        : this.above(values[place], values[other], other > place);
      condition = both(condition, lead);
    }
    return condition;
  }

  private positive(value: Value, strict: boolean): Condition {
    value.signs[Number(strict)] ??= this.newPositive(value, strict);
    return value.signs[Number(strict)] as Condition;
  }

  private newPositive(value: Value, strict: boolean): Condition {
    if (!value.isLinear) {
      const [left, right] = [this.positive(value.left, strict), this.positive(value.right, strict)];
      if (!value.isMax) return both(left, right);
      // The second case leaves out the first, so that no instance is searched twice.
      return anyOf([right, both(this.above(this.forms.zero, value.right, !strict), left)]);
    }
    const sign = value.linear.constant.sign();
    if (value.isConstant) return sign >= Number(strict) ? ALWAYS : NEVER;
    // Only a row with no constant term holds at every scale alike, and the claim fixes the scale.
    if (sign === 0) return ofRows([value.row(strict)]);
    // But no variable is negative, so a time is above −1 at every scale.
    if ([...value.linear.terms.values()].some((term) => term.sign() === -sign)) throw timeScaleOfItsOwn();
    return sign > 0 ? ALWAYS : NEVER;
  }

  private newExtreme(isMax: boolean, left: Value, right: Value): Value {
    if (left === right) return left;
    if (left.isLinear && right.isLinear) {
      const { terms, constant } = left.minus(right).linear;
      const signs = [constant, ...terms.values()].map((part) => part.sign());
      // No variable is negative.
      if (!signs.includes(-1)) return isMax ? left : right;
      if (!signs.includes(1)) return isMax ? right : left;
    }
    return new Extreme(isMax, left, right);
  }

  private learn(results: Map<Value, Value>, other: Value, result: Value): Value {
    results.set(other, result);
    this.forms.size++;
    return result;
  }
}
