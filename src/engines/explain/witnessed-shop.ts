import { affineOf } from '../../core/findings/family.js';
import type { ExactTracer, Traced } from '../../core/linear/exact-tracer.js';
import type { Controls } from '../../core/model/policy.js';
import type { Arithmetic } from '../../core/numbers/arithmetic.js';
import { shopWith } from '../../core/policies/checks/checked-shop.js';
import type { Target } from '../../core/policies/target.js';
import type { Expression, Reason, Sign } from './story.js';

interface Named {
  number: Traced;
  expression: Expression;
}

export interface Listener {
  learns(reason: Reason): void;
  setsTimer(time: Traced): void;
}

const OPPOSITE: Record<Sign, Sign> = { '<': '>=', '<=': '>', '>': '<=', '>=': '<', '=': '!=', '!=': '=' };

/** Arithmetic that remembers how each number came about, and tells of each comparison. */
function namingArithmetic(
  tracer: ExactTracer,
  listener: Listener,
): Arithmetic<Named> & { value(named: Named): Traced } {
  const constant = (number: Traced): Named => ({ number, expression: { kind: 'constant', value: String(number) } });
  const operation =
    (kind: 'add' | 'sub' | 'mul' | 'div' | 'min' | 'max') =>
    (a: Named, b: Named): Named => ({
      number: tracer[kind](a.number, b.number),
      expression: { kind, left: a.expression, right: b.expression },
    });
  const comparison =
    (name: 'lt' | 'le' | 'gt' | 'ge' | 'eq', sign: Sign) =>
    (a: Named, b: Named): boolean => {
      const holds = tracer[name](a.number, b.number);
      const [left, right] = [a, b].map(({ number, expression }) => ({ expression, value: affineOf(number) }));
      listener.learns({ kind: 'comparison', left, sign: holds ? sign : OPPOSITE[sign], right });
      return holds;
    };
  return {
    value: ({ number }) => number,
    zero: constant(tracer.zero),
    one: constant(tracer.one),
    of: (value) => constant(tracer.of(value)),
    add: operation('add'),
    sub: operation('sub'),
    mul: operation('mul'),
    div: operation('div'),
    min: operation('min'),
    max: operation('max'),
    eq: comparison('eq', '='),
    lt: comparison('lt', '<'),
    le: comparison('le', '<='),
    gt: comparison('gt', '>'),
    ge: comparison('ge', '>='),
  };
}

/**
 * The shop as the policy sees it, with a listener to what it asks. The simulator's own comparisons do not pass
 * through here. `order` gives the finding's number for each job.
 */
export function witnessedShop(
  shop: Controls<Traced>,
  { params }: Target,
  tracer: ExactTracer,
  order: readonly number[],
  listener: Listener,
): Controls {
  const math = namingArithmetic(tracer, listener);
  const wrap = (number: Traced, member: string, job?: number): Named => {
    const kind = member === 'startedAt' ? 'start' : member;
    return { number, expression: (job === undefined ? { kind } : { kind, job: order[job] }) as Expression };
  };
  const noted = <Job extends number | undefined>(kind: 'largest' | 'smallest', job: Job): Job => {
    if (job !== undefined) listener.learns({ kind, job: order[job] });
    return job;
  };
  const parameters = Object.entries(params).map(([name, value]) => [
    name,
    { number: tracer.constant(value), expression: { kind: 'parameter', name } },
  ]);
  const view = shopWith(shop, { math, wrap, unwrap: ({ number }) => number }, Object.fromEntries(parameters));
  // These decide something without the policy's own arithmetic.
  view.isSmaller = (job, other) => math[job < other ? 'le' : 'lt'](view.size(job), view.size(other));
  view.largestPending = () => noted('largest', shop.largestPending());
  view.smallestRunning = () => noted('smallest', shop.smallestRunning());
  view.pendingAt = (rank) => (rank === 0 ? noted('largest', shop.pendingAt(0)) : shop.pendingAt(rank));
  view.wakeAt = ({ number }) => {
    shop.wakeAt(number);
    listener.setsTimer(number);
  };
  return view as unknown as Controls;
}
