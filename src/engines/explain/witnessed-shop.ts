import { affineOf } from '../../core/findings/family.js';
import type { ExactTracer, Traced } from '../../core/linear/exact-tracer.js';
import type { Controls } from '../../core/model/policy.js';
import type { Arithmetic } from '../../core/numbers/arithmetic.js';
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
    ...{ zero: constant(tracer.zero), one: constant(tracer.one), of: (value) => constant(tracer.of(value)) },
    ...{ add: operation('add'), sub: operation('sub'), mul: operation('mul'), div: operation('div') },
    ...{ min: operation('min'), max: operation('max'), eq: comparison('eq', '=') },
    ...{ lt: comparison('lt', '<'), le: comparison('le', '<='), gt: comparison('gt', '>'), ge: comparison('ge', '>=') },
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
  const naming = namingArithmetic(tracer, listener);
  const of = (kind: 'size' | 'release' | 'start' | 'done' | 'remaining', job: number, number: Traced): Named => ({
    number,
    expression: { kind, job: order[job] },
  });
  const noted = <Job extends number | undefined>(kind: 'largest' | 'smallest', job: Job): Job => {
    if (job !== undefined) listener.learns({ kind, job: order[job] });
    return job;
  };
  const parameters = Object.entries(params).map(([name, value]) => [
    name,
    { number: tracer.constant(value), expression: { kind: 'parameter', name } },
  ]);
  const view: Controls<Named> = {
    math: naming,
    params: Object.fromEntries(parameters),
    machines: shop.machines,
    get now(): Named {
      return { number: shop.now, expression: { kind: 'now' } };
    },
    get releasedCount() {
      return shop.releasedCount;
    },
    get pendingCount() {
      return shop.pendingCount;
    },
    get runningCount() {
      return shop.runningCount;
    },
    release: (job) => of('release', job, shop.release(job)),
    size: (job) => of('size', job, shop.size(job)),
    startedAt: (job) => of('start', job, shop.startedAt(job)),
    done: (job) => of('done', job, shop.done(job)),
    remaining: (job) => of('remaining', job, shop.remaining(job)),
    isSmaller: (job, other) =>
      naming[job < other ? 'le' : 'lt'](of('size', job, shop.size(job)), of('size', other, shop.size(other))),
    largestPending: () => noted('largest', shop.largestPending()),
    smallestRunning: () => noted('smallest', shop.smallestRunning()),
    lastStarted: () => shop.lastStarted(),
    pendingAt: (rank) => (rank === 0 ? noted('largest', shop.pendingAt(0)) : shop.pendingAt(rank)),
    runningAt: (rank) => shop.runningAt(rank),
    pending: () => shop.pending(),
    running: () => shop.running(),
    optimum: () => ({ number: shop.optimum(), expression: { kind: 'optimum' } }),
    lowerBound: () => ({ number: shop.lowerBound(), expression: { kind: 'lowerBound' } }),
    start: (job) => shop.start(job),
    kill: (job) => shop.kill(job),
    wakeAt(time) {
      shop.wakeAt(time.number);
      listener.setsTimer(time.number);
    },
  };
  return view as unknown as Controls;
}
