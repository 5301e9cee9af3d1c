import { addMultiple, constantOf, type Linear, variableOf } from '../../core/linear/form.js';
import { Exact } from '../../core/numbers/exact.js';
import type { Condition } from './condition.js';
import { Row } from './row.js';

const MINUS_ONE = Exact.of(-1);

/** An exact linear form. Equal forms are one object, which remembers what was computed from it. */
export class Form {
  readonly isLinear = true;
  readonly isConstant: boolean;
  readonly terms = 1;
  /** Where it is at least 0, and where it is above 0, once values.ts has asked. */
  readonly signs: (Condition | undefined)[] = [undefined, undefined];
  private sums: Map<Form, Form> | undefined = undefined;
  private differences: Map<Form, Form> | undefined = undefined;
  private products: Map<Form, Form> | undefined = undefined;
  private knownInverse: Form | undefined = undefined;
  private strictRow: Row | undefined = undefined;
  private weakRow: Row | undefined = undefined;

  constructor(
    readonly linear: Linear,
    private readonly forms: Forms,
  ) {
    this.isConstant = linear.terms.size === 0;
  }

  plus(other: Form): Form {
    this.sums ??= new Map();
    return this.sums.get(other) ?? this.learn(this.sums, other, addMultiple(this.linear, Exact.ONE, other.linear));
  }

  minus(other: Form): Form {
    this.differences ??= new Map();
    return (
      this.differences.get(other) ??
      this.learn(this.differences, other, addMultiple(this.linear, MINUS_ONE, other.linear))
    );
  }

  /** This form is a constant. */
  times(other: Form): Form {
    other.products ??= new Map();
    const zero = this.forms.zero.linear;
    return (
      other.products.get(this) ??
      this.learn(other.products, this, addMultiple(zero, this.linear.constant, other.linear))
    );
  }

  /** The same. */
  inverse(): Form {
    this.knownInverse ??= this.forms.constant(Exact.ONE.div(this.linear.constant));
    return this.knownInverse;
  }

  /** The row that says that this form is above 0, or at least 0. */
  row(strict: boolean): Row {
    if (strict) this.strictRow ??= new Row(this.linear, true);
    else this.weakRow ??= new Row(this.linear, false);
    return (strict ? this.strictRow : this.weakRow) as Row;
  }

  private learn(results: Map<Form, Form>, other: Form, linear: Linear): Form {
    const result = this.forms.of(linear);
    results.set(other, result);
    this.forms.size++;
    return result;
  }
}

/** A proof runs a policy millions of times on the same few thousand forms, so each is computed only once. */
export class Forms {
  /** A measure of the memory in use. */
  size = 0;
  private readonly known = new Map<string, Form>();
  readonly zero = this.constant(Exact.ZERO);
  readonly one = this.constant(Exact.ONE);

  of(linear: Linear): Form {
    const key = `${[...linear.terms].sort(([a], [b]) => a - b).join(' ')} ${linear.constant}`;
    const form = this.known.get(key) ?? new Form(linear, this);
    this.known.set(key, form);
    return form;
  }

  constant(value: Exact): Form {
    return this.of(constantOf(value));
  }

  variable(index: number): Form {
    return this.of(variableOf(index));
  }
}
