// Checks that no instance of at most n jobs on m machines has ALG > ρ · OPT, for the rule in policy.mjs.
// Run it as `node check.mjs`. It takes m, n and ρ from claim.json.
//
// It runs the rule on unknown releases and sizes. A comparison of unknowns has several answers, and each answer
// assumes some linear inequalities. Every answer is followed. At the end of a run it assumes that OPT ≤ 1 and that
// ALG > ρ, and demands a contradiction. The log says only which cases to tell apart, and which multiples of the
// inequalities add up to a contradiction. So a wrong log can make the check fail, but cannot make it pass.
//
// The parts are: 1. unknown numbers, 2. conditions, 3. contradictions, 4. the model, 5. the rule and its memory,
// 6. all paths of a run, and 7. the claim.

import { existsSync, readFileSync } from 'node:fs';
import { Session } from 'node:inspector';
import { createContext, runInContext } from 'node:vm';
import { gunzipSync } from 'node:zlib';

/** @param {unknown} holds @param {string} otherwise @returns {asserts holds} */
function demand(holds, otherwise) {
  if (!holds) throw new Error(otherwise);
}

/** @type {<K, V>(known: Map<K, V>, key: K, make: () => V) => V} */
const cached = (known, key, make) => known.get(key) ?? /** @type {never} */ (known.set(key, make()).get(key));

// 1. Unknown numbers. All unknowns are at least 0.

/**
 * A value is the linear form (terms[0] + terms[1]·x₁ + terms[2]·x₂ + …) / divisor, or else the greater or the lesser
 * of two `parts`. Each is made once. `leaves` counts its forms, and `results` remembers what was computed from it.
 * @typedef {{ terms: bigint[], divisor: bigint, parts?: Value[], isMax?: boolean, leaves: number }} Shape
 * @typedef {Shape & { id: number, results: Map<number, any> }} Value
 */
const forms = new Map();
let valuesMade = 0;

/** @type {(shape: Shape) => Value} */
const newValue = (shape) => ({ id: valuesMade++, results: new Map(), parts: undefined, isMax: false, ...shape });

/** @type {(a: bigint, b: bigint) => bigint} */
const gcd = (a, b) => (b !== 0n ? gcd(b, a % b) : a < 0n ? -a : a);

/** @param {bigint[]} given @param {bigint} divisor @returns {Value} */
function form(given, divisor) {
  demand(divisor !== 0n, 'there is a division by 0');
  const common = given.reduce(gcd, divisor) * (divisor < 0n ? -1n : 1n);
  const terms = given.slice(0, given.findLastIndex((term) => term !== 0n) + 1).map((term) => term / common);
  return cached(forms, `${terms}/${divisor / common}`, () => newValue({ terms, divisor: divisor / common, leaves: 1 }));
}

/** Reads such as 3, -0.25, 1e-3 or 1/3. @param {unknown} text @returns {Value} */
function constant(text) {
  const match = /^(-?\d*)(?:\.(\d+))?(?:e([+-]?\d+))?(?:\/(\d+))?$/.exec(String(text).replaceAll(' ', ''));
  demand(match && /^[-.]*\d/.test(match[0]), `${String(text)} is not a decimal or a fraction`);
  const [, whole, decimals = '', exponent = '0', divisor = '1'] = match;
  const shift = BigInt(Number(exponent) - decimals.length);
  const [up, down] = shift < 0n ? [1n, 10n ** -shift] : [10n ** shift, 1n];
  return form([BigInt(whole + decimals) * up], BigInt(divisor) * down);
}

const [ZERO, ONE, MINUS_ONE] = [0, 1, -1].map(constant);
const unknown = (/** @type {number} */ index) => form([...Array(index).fill(0n), 1n], 1n);
/** A time above ρ at which some job has not yet ended. Jobs are counted from 0, in the order of their arrival. */
const LATE = unknown(1);
const RELEASE = Array.from({ length: 30 }, (_, job) => unknown(2 + 2 * job));
const SIZE = RELEASE.map((_, job) => unknown(3 + 2 * job));

const isConstant = (/** @type {Value} */ value) => !value.parts && value.terms.length <= 1;

/** @param {boolean} isMax @param {Value} a @param {Value} b @returns {Value} */
function extreme(isMax, a, b) {
  if (isConstant(a) && isConstant(b)) return (above(a, b, false) === ALWAYS) === isMax ? a : b;
  const make = () => newValue({ terms: [], divisor: 1n, parts: [a, b], isMax, leaves: a.leaves + b.leaves });
  return a === b ? a : cached(a.results, 4 * b.id + Number(isMax), make);
}

/** @param {Value} a @param {Value} b @returns {Value} */
function plus(a, b) {
  return cached(a.results, 4 * b.id + 2, () => {
    if (a.parts) return extreme(a.isMax === true, plus(a.parts[0], b), plus(a.parts[1], b));
    if (b.parts) return plus(b, a);
    const longer = a.terms.length > b.terms.length ? a.terms : b.terms;
    const terms = longer.map((_, index) => (a.terms[index] ?? 0n) * b.divisor + (b.terms[index] ?? 0n) * a.divisor);
    return form(terms, a.divisor * b.divisor);
  });
}

/** A negative factor turns the greater into the lesser. @param {Value} factor @param {Value} a @returns {Value} */
function times(factor, a) {
  return cached(a.results, 4 * factor.id + 3, () => {
    demand(isConstant(factor), 'the rule multiplies two times, or divides by one');
    const [by = 0n] = factor.terms;
    if (a.parts) return extreme(a.isMax === by >= 0n, times(factor, a.parts[0]), times(factor, a.parts[1]));
    const terms = a.terms.map((term) => term * by);
    return form(terms, a.divisor * factor.divisor);
  });
}

/** @type {(a: Value, b: Value) => Value} */
const minus = (a, b) => plus(a, times(MINUS_ONE, b));
const total = (/** @type {Value[]} */ values) => values.reduce((sum, value) => plus(sum, value), ZERO);

// 2. Conditions on the unknowns.

/**
 * A row says that its terms add up to at least 0, or to more if it is strict. A condition holds where all of its rows
 * hold, and at least one case of each of its choices.
 * @typedef {{ terms: bigint[], divisor: bigint, isStrict: boolean }} Row
 * @typedef {{ rows: Row[], choices: Condition[][] }} Condition
 */
const ALWAYS = /** @type {Condition} */ ({ rows: [], choices: [] });
const NEVER = /** @type {Condition} */ ({ rows: [], choices: [[]] });

/** @param {Condition} a @param {Condition} b @returns {Condition} */
function both(a, b) {
  if (a === ALWAYS || b === NEVER) return b;
  if (b === ALWAYS || a === NEVER) return a;
  return { rows: [...a.rows, ...b.rows], choices: [...a.choices, ...b.choices] };
}

/** The rows that all cases share are also stated at once. @param {Condition[]} given @returns {Condition} */
function anyOf(given) {
  const cases = given.filter((one) => one !== NEVER);
  if (cases.length < 2) return cases[0] ?? NEVER;
  return { rows: cases[0].rows.filter((row) => cases.every(({ rows }) => rows.includes(row))), choices: [cases] };
}

/** That one form is at least another, or above it. @param {Value} a @param {Value} b @returns {Condition} */
function atLeast(a, b, isStrict = false) {
  const { terms, divisor, results } = minus(a, b);
  return cached(results, isStrict ? -1 : -2, () => ({ rows: [{ terms, divisor, isStrict }], choices: [] }));
}

/**
 * The same for any values, where the rule or the model compares them. No such row has a constant term. So the rule
 * acts alike on all multiples of an instance, and nothing is lost by taking OPT ≤ 1.
 * @param {Value} a @param {Value} b @param {boolean} isStrict @returns {Condition}
 */
function above(a, b, isStrict) {
  const lead = minus(a, b);
  return cached(lead.results, isStrict ? -3 : -4, () => {
    if (lead.parts) {
      const [left, right] = lead.parts.map((part) => above(part, ZERO, isStrict));
      return lead.isMax ? anyOf([right, both(above(ZERO, lead.parts[1], !isStrict), left)]) : both(left, right);
    }
    if (lead === ZERO) return isStrict ? NEVER : ALWAYS;
    const [fixed] = lead.terms;
    if (fixed === 0n) return atLeast(lead, ZERO, isStrict);
    const hasOneSign = lead.terms.every((term) => term * fixed >= 0n);
    demand(hasOneSign, 'the rule compares a time with a constant');
    return fixed > 0n ? ALWAYS : NEVER;
  });
}

/**
 * For each value, that it is the first of the least, or else the last of the greatest. Exactly one of these holds.
 * @type {(values: Value[], isForLeast: boolean) => Condition[]}
 */
const leading = (values, isForLeast) =>
  values.map((own, place) =>
    values.reduce((condition, other, index) => {
      return both(condition, isForLeast ? above(other, own, index < place) : above(own, other, index > place));
    }, ALWAYS),
  );

// 3. Contradictions. Only here is a branch given up.

/** What is assumed at one place of the proof. It always includes that OPT ≤ 1. */
export class Branch {
  rows = /** @type {Row[]} */ ([]);
  choices = /** @type {Condition[][]} */ ([]);
  #assumed = /** @type {Condition[]} */ ([]);
  #fitting = /** @type {Map<number, Condition>} */ (new Map());

  /** @param {Claim} claim @param {() => string} nextLine */
  constructor(claim, nextLine) {
    this.claim = claim;
    this.nextLine = nextLine;
  }

  assume(/** @type {Condition} */ condition) {
    this.#assumed.push(condition);
    for (const row of condition.rows) this.rows.push(row);
    for (const choice of condition.choices) this.choices.push(choice);
  }

  forget() {
    const { rows, choices } = /** @type {Condition} */ (this.#assumed.pop());
    for (const _ of rows) this.rows.pop();
    for (const _ of choices) this.choices.pop();
  }

  /** @type {<T>(condition: Condition, work: () => T) => T} */
  assuming(condition, work) {
    this.assume(condition);
    const result = work();
    this.forget();
    return result;
  }

  /** The same, unless the log refutes the condition. @param {Condition} condition @param {() => unknown} work */
  within(condition, work) {
    return condition !== NEVER && this.assuming(condition, () => !this.isRefuted() && work());
  }

  isRefuted() {
    const line = this.nextLine();
    if (line !== 'open') this.refute(line);
    return line !== 'open';
  }

  /** Returns only if no instance meets what is assumed. `loads` has the jobs on each offline machine, as bits. */
  refute(line = this.nextLine(), loads = /** @type {number[]} */ ([])) {
    const [step, ...words] = line.split(' ');
    if (step === 'sum') return this.#addUp(words);
    demand(step === 'split' || step === 'place', `this branch needs a contradiction, but the log says "${line}"`);
    for (const one of this.casesOf(step, Number(words[0]), loads))
      this.assuming(one.condition, () => this.refute(this.nextLine(), one.loads));
  }

  /**
   * The cases of one of the choices, or else the offline machines that one job may be on. Empty ones are all alike.
   * @param {'split' | 'place'} step @param {number} index @param {number[]} loads
   */
  casesOf(step, index, loads) {
    const count = step === 'split' ? this.choices.length : this.claim.jobs;
    demand(Number.isInteger(index) && index >= 0 && index < count, `there is nothing to ${step} at ${index}`);
    if (step === 'split') return this.choices[index].map((condition) => ({ condition, loads }));
    return (loads.length < this.claim.machines ? [...loads, 0] : loads).map((before, machine) => {
      const load = before | (1 << index);
      const condition = cached(this.#fitting, load, () => endsByOne(load));
      return { condition, loads: loads.toSpliced(machine, 1, load) };
    });
  }

  /**
   * Adds up positive multiples of rows. If no unknown has a positive coefficient in the sum, the sum is at most its
   * constant term. But it must be at least 0, and more if a strict row took part.
   * @param {string[]} words The place of a row, its multiplier, and so on.
   */
  #addUp(words) {
    const sum = /** @type {bigint[]} */ (Array(2 + 2 * this.claim.jobs).fill(0n));
    let isStrict = false;
    for (let word = 0; word < words.length; word += 2) {
      const [row, multiplier] = [this.rows[Number(words[word])], BigInt(words[word + 1] ?? 0)];
      demand(row && multiplier > 0n, 'a sum needs rows that are assumed, and positive multipliers');
      for (let index = 0; index < row.terms.length; index++)
        if (row.terms[index] !== 0n) sum[index] += multiplier * row.terms[index];
      isStrict ||= row.isStrict;
    }
    demand(sum.every((term) => term <= 0n) && (sum[0] < 0n || isStrict), 'these rows add up to no contradiction');
  }
}

/** On one offline machine, each job and all later ones fit between its release and 1. @param {number} load */
function endsByOne(load) {
  const jobs = [...SIZE.keys()].filter((job) => load & (1 << job));
  const ends = jobs.map((job, place) => plus(RELEASE[job], total(sizesOf(jobs.slice(place)))));
  return ends.map((end) => atLeast(ONE, end)).reduce(both);
}

// 4. The model. A free machine takes the largest pending job. Within an instant, completions come first, and then jobs
// arrive one by one. Of two jobs of equal size the later one is larger.

/**
 * Where a run stands. `pending` is in order of arrival and `running` in order of start. No list is ever changed.
 * @typedef {{ now: Value, arrived: number, pending: number[], running: number[], starts: Value[] }} Position
 */
const START = /** @type {Position} */ ({ now: ZERO, arrived: 0, pending: [], running: [], starts: [] });
let at = START;
/** The place of the leading value on the present path. @type {(values: Value[], isForLeast: boolean) => number} */
let ask;

const le = (/** @type {Value} */ a, /** @type {Value} */ b) => ask([a, b], true) === 0;
const without = (/** @type {number[]} */ jobs, /** @type {number} */ job) => jobs.filter((other) => other !== job);
const byArrival = (/** @type {number[]} */ jobs) => jobs.toSorted((a, b) => a - b);
const sizesOf = (/** @type {number[]} */ jobs) => jobs.map((job) => SIZE[job]);
const endOf = (/** @type {number} */ job) => plus(at.starts[job], SIZE[job]);
const largestOf = (/** @type {number[]} */ jobs) => jobs[ask(sizesOf(jobs), false)];
const firstToEnd = (/** @type {number[]} */ jobs) => jobs[ask(jobs.map(endOf), true)];

function start(/** @type {number} */ job) {
  at = { ...at, pending: without(at.pending, job), running: [...at.running, job], starts: at.starts.with(job, at.now) };
}

/**
 * One event: a machine comes free by the next release, or else that job arrives.
 * @param {number} machines @param {(job: number) => number | undefined} replace
 */
function nextEvent(machines, replace) {
  const { arrived: job, pending, running, starts } = at;
  const isFull = running.length === machines;
  // With nothing pending, one free machine is enough, and other jobs that have ended stay on the list for now. The
  // rule never sees them, because it is called only when no job on the list has ended.
  const ended = pending.length
    ? running[ask([...running.map(endOf), RELEASE[job]], true)]
    : running.find((other) => isFull && le(endOf(other), RELEASE[job]));
  if (ended !== undefined) {
    at = { ...at, now: endOf(ended), running: without(running, ended) };
    if (pending.length > 0) start(largestOf(pending));
    return;
  }
  at = { now: RELEASE[job], arrived: job + 1, pending: [...pending, job], running, starts: [...starts, ZERO] };
  if (!isFull) return start(job);
  const victim = replace(job) ?? undefined;
  if (victim === undefined) return;
  demand(running.includes(victim), 'the rule kills a job that is not running');
  at = { ...at, running: without(running, victim), pending: byArrival([...at.pending, victim]) };
  start(job);
}

/** No job ends sooner, and no equal share of the work from some release on. @param {number} machines */
function lowerBound(machines) {
  const sizes = SIZE.slice(0, at.arrived);
  const share = form([1n], BigInt(machines));
  const shares = sizes.slice(0, -machines).map((_, job) => plus(RELEASE[job], times(share, total(sizes.slice(job)))));
  const [first = ZERO, ...others] = [...shares, ...sizes.map((size, job) => plus(RELEASE[job], size))];
  return others.reduce((a, b) => extreme(true, a, b), first);
}

// 5. The rule: what it can see, and what it can remember.

/** A value as the rule holds it. Only a comparison tells the rule anything about it. */
class Hidden {
  #value;
  constructor(/** @type {Value} */ value) {
    this.#value = value;
    Object.freeze(this);
  }
  static reveal = (/** @type {Hidden} */ number) => number.#value;
  [Symbol.toPrimitive]() {
    throw new Error('the rule uses a time as a JavaScript number or as text');
  }
}
const hide = (/** @type {Value} */ value) => new Hidden(value);

/** Decides each `min` and `max` in a value. @type {(value: Value) => Value} */
const linear = (value) => (value.parts ? linear(value.parts[ask(value.parts, !value.isMax)]) : value);
// Sums of extremes multiply their leaves, so beyond a point it is cheaper to ask.
/** @type {<T>(operate: (a: Value, b: Value) => T) => (x: Hidden, y: Hidden) => T} */
const binary = (operate) => (x, y) => {
  const [a, b] = [Hidden.reveal(x), Hidden.reveal(y)];
  return operate(a.leaves * b.leaves > 200 ? linear(a) : a, b);
};
/** For any number of operands, or as the callback of `reduce`. @param {(a: Value, b: Value) => Value} operate */
function fold(operate, none = /** @type {Value[]} */ ([])) {
  const pair = binary((a, b) => hide(operate(a, b)));
  return (/** @type {Hidden[]} */ ...given) =>
    (given.length === 0 ? none.map(hide) : typeof given[2] === 'number' ? given.slice(0, 2) : given).reduce(pair);
}
const constants = new Map();
const MATH = {
  zero: hide(ZERO),
  one: hide(ONE),
  of: (/** @type {unknown} */ x) => (x instanceof Hidden ? x : hide(cached(constants, x, () => constant(x)))),
  add: fold(plus, [ZERO]),
  mul: fold((a, b) => (isConstant(b) ? times(b, a) : times(a, b)), [ONE]),
  min: fold((a, b) => extreme(false, a, b)),
  max: fold((a, b) => extreme(true, a, b)),
  sub: binary((a, b) => hide(minus(a, b))),
  div: binary((a, b) => hide(times(isConstant(b) ? form([b.divisor], b.terms[0] ?? 0n) : b, a))),
  le: binary(le),
  lt: binary((a, b) => !le(b, a)),
  ge: binary((a, b) => le(b, a)),
  gt: binary((a, b) => !le(a, b)),
  eq: binary((a, b) => le(a, b) && le(b, a)),
  compare: binary((a, b) => (le(b, a) ? Number(!le(a, b)) : -1)),
};

/** The first `count` jobs, as `best` picks them. @param {number[]} jobs @param {(jobs: number[]) => number} best */
function ranked(jobs, best, count = jobs.length) {
  const order = /** @type {number[]} */ ([]);
  while (order.length < Math.min(count, jobs.length)) order.push(best(jobs.filter((job) => !order.includes(job))));
  return order;
}

/** @param {number} job */
function known(job, isFit = true) {
  demand(Number.isInteger(job) && job >= 0 && job < at.arrived && isFit, 'the rule asks about a job that it cannot');
  return job;
}

/** @param {number} machines @param {Record<string, string>} parameters */
function shopOf(machines, parameters) {
  const bounds = new Map();
  /** @type {Record<string, (job: number, other: number) => unknown>} */
  const questions = {
    release: (job) => hide(RELEASE[known(job)]),
    size: (job) => hide(SIZE[known(job)]),
    startedAt: (job) => hide(at.starts[known(job, !at.pending.includes(job))]),
    done: (job) => hide(minus(at.now, at.starts[known(job, at.running.includes(job))])),
    remaining: (job) =>
      hide(at.running.includes(job) ? minus(endOf(job), at.now) : at.pending.includes(known(job)) ? SIZE[job] : ZERO),
    isSmaller: (job, other) => largestOf(byArrival([known(job), known(other)])) !== job,
    largestPending: () => ranked(at.pending, largestOf, 1)[0],
    smallestRunning: () => known(ranked(byArrival(at.running), (jobs) => jobs[ask(sizesOf(jobs), true)], 1)[0]),
    pendingAt: (rank) => known(ranked(at.pending, largestOf, rank + 1)[rank]),
    runningAt: (rank) => known(ranked(at.running, firstToEnd, rank + 1)[rank]),
    pending: () => ranked(at.pending, largestOf),
    running: () => ranked(at.running, firstToEnd),
    // Had it stopped, another job would have started before the rule is called.
    lastStarted: () => at.running.at(-1),
    lowerBound: () => hide(cached(bounds, at.arrived, () => lowerBound(machines))),
  };
  const params = Object.fromEntries(Object.entries(parameters).map(([name, text]) => [name, hide(constant(text))]));
  const changing = {
    now: { get: () => hide(at.now) },
    releasedCount: { get: () => at.arrived },
    pendingCount: { get: () => at.pending.length },
    runningCount: { get: () => at.running.length },
  };
  return Object.defineProperties({ ...questions, math: MATH, params, machines }, changing);
}

const isObject = (/** @type {unknown} */ value) => Object(value) === value;

/** The objects that can be reached from these through own properties. @param {any[]} roots */
function reachable(roots) {
  const found = new Set(roots.filter(isObject));
  for (const object of found)
    for (const key of Reflect.ownKeys(object)) {
      const { value } = Object.getOwnPropertyDescriptor(object, key) ?? {};
      if (isObject(value)) found.add(value);
    }
  return [...found];
}

/** The names of the variables in each scope around a function, as V8 itself lists them. @param {unknown} code */
function scopesOf(code) {
  const session = new Session();
  /** @type {(method: string, request: object) => { result: any, internalProperties: any[] }} */
  const post = (method, request, answer = /** @type {any} */ ({})) => {
    session.post(`Runtime.${method}`, request, (_, result) => Object.assign(answer, result));
    return answer;
  };
  const partsOf = (/** @type {any} */ { objectId }) => post('getProperties', { objectId, ownProperties: true });
  session.connect();
  Object.assign(globalThis, { inspected: code });
  const hidden = partsOf(post('evaluate', { expression: 'inspected' }).result).internalProperties;
  const list = hidden.find(({ name }) => name === '[[Scopes]]');
  const scopes = [...(list ? partsOf(list.value).result : [])].filter(({ name }) => name !== 'length');
  const names = scopes.map(({ value }) => [...partsOf(value).result].map(({ name }) => name));
  session.disconnect();
  return names;
}

const GLOBALS = 'Object Array Map Set Math Number BigInt Boolean String JSON Error RangeError TypeError console';

/**
 * Runs policy.mjs with no clock, no chance, and only these globals, which are frozen. So the rule can remember only
 * what `state` and the variables of its module lead to.
 */
class Rule {
  /** The parts of the shop, and the functions that exist once the module has loaded. Their places name them. */
  #fixed = /** @type {Map<unknown, number>} */ (new Map());
  #memories = new Map();

  /** @param {string} source @param {number} machines */
  constructor(source, machines) {
    demand(!/\btry\s*[{/]|\basync\b/.test(source), 'the rule uses try or async, which could hide a failure');
    const realm = createContext({}, { codeGeneration: { strings: false, wasm: false } });
    const run = (/** @type {string} */ code) => runInContext(code, realm, { filename: 'policy.mjs' });
    run('delete Math.random; console = Object.fromEntries(Object.keys(console).map((name) => [name, () => {}]))');
    reachable(run(`[Function, ${GLOBALS.split(' ')}]`)).forEach(Object.freeze);
    this.plain = [...run('[Map, Set, Object, Array, Function].map((kind) => kind.prototype)'), Array.prototype];
    run(`{ const all = globalThis, kept = '${GLOBALS}'.split(' ');
      for (const name of Object.getOwnPropertyNames(all)) if (!kept.includes(name)) delete all[name]; }`);
    const body = source.replace(/^export default /m, 'const theRule = ').replace(/^export const /m, 'const ');
    const loaderOf = (/** @type {string[]} */ names) =>
      run(`(function () { 'use strict'; ${body}\n;return () => [theRule, chosenParameters, ${names}]; })`);
    // The innermost scope has every variable of the module that some function uses.
    const scopes = scopesOf(loaderOf([])());
    this.load = loaderOf(scopes[0]);
    this.variables = this.load();
    const [policy, parameters] = this.variables();
    demand(policy.replace && !policy.act, 'the checker knows only rules with `replace`, and none with `act`');
    this.parameters = parameters;
    this.shop = shopOf(machines, parameters);
    this.shopParts = reachable([this.shop]).map(Object.freeze);
    // A function in any further scope could keep something there.
    this.isReadable = this.#functions().every((code) => scopesOf(code).length === scopes.length);
  }

  #functions = () => reachable(this.variables()).filter((value) => typeof value === 'function');
  replace = (/** @type {number} */ job) => this.variables()[0].replace(this.shop, job, this.state);

  /** Loads the module anew, and calls `init`. */
  begin() {
    this.variables = this.load();
    this.#fixed = new Map([...this.shopParts, ...this.#functions()].map((value, place) => [value, place]));
    this.state = this.variables()[0].init?.(this.shop);
  }

  /** A name for what the rule remembers now. Anything but plain data gets a name that is new. @returns {number} */
  memory() {
    const met = /** @type {Map<any, number>} */ (new Map()).set([this.state, ...this.variables()], 0);
    let [text, isPlain] = ['', this.isReadable];
    const write = (/** @type {any} */ value) => {
      if (isObject(value)) text += `@${cached(met, value, () => met.size)} `;
      else text += `${typeof value}${String(value).length}:${Object.is(value, -0) ? '-' : ''}${String(value)} `;
      isPlain &&= typeof value !== 'symbol';
    };
    // The loop also reaches the objects that it meets on the way.
    for (const object of met.keys()) {
      const [place = -1, kind] = [this.#fixed.get(object), this.plain.indexOf(Object.getPrototypeOf(object))];
      text += `|${place} ${kind} ${object instanceof Hidden ? Hidden.reveal(object).id : Object.isExtensible(object)};`;
      if (object instanceof Hidden || (place >= 0 && place < this.shopParts.length)) continue;
      isPlain &&= kind >= 0 && (typeof object !== 'function' || place >= 0);
      for (const key of Reflect.ownKeys(object)) {
        const { value, writable, enumerable } = Object.getOwnPropertyDescriptor(object, key) ?? {};
        isPlain &&= writable !== undefined;
        [key, value, writable, enumerable].forEach(write);
      }
      if (kind === 0 || kind === 1) for (const entry of object.entries()) entry.forEach(write);
    }
    return isPlain ? cached(this.#memories, text, () => valuesMade++) : valuesMade++;
  }
}

// 6. All paths of a run.

/**
 * A stage is a position and a memory, with one way to get there: the stage before, and the cases taken since.
 * @typedef {{ answer: number, condition: Condition }} Case
 * @typedef {{ position: Position, memory: number, outcome: string, before?: Stage, cases: Case[] }} Stage
 */

// The condition that one of these paths, which agree up to `depth`, is taken and ends in the outcome.
/** @param {string} outcome @param {Stage[]} paths @returns {Condition} */
function leadingTo(outcome, paths, depth = 0) {
  if (paths.every((path) => path.outcome === outcome)) return ALWAYS;
  if (paths.every((path) => path.outcome !== outcome)) return NEVER;
  const groups = /** @type {Map<Case, Stage[]>} */ (new Map());
  for (const path of paths) cached(groups, path.cases[depth], () => []).push(path);
  const cases = [...groups].map(([{ condition }, group]) => both(condition, leadingTo(outcome, group, depth + 1)));
  return anyOf(cases);
}

// The answers that the log does not refute. If only one is left, it holds without being assumed.
/** @param {Branch} branch @param {Condition[]} conditions */
function possibleCases(branch, conditions) {
  const cases = /** @type {Case[]} */ ([]);
  const last = conditions.findLastIndex((condition) => condition !== NEVER);
  for (const [answer, condition] of conditions.entries())
    if ((answer === last && cases.length === 0) || branch.within(condition, () => true))
      cases.push({ answer, condition });
  return cases.length === 1 ? [{ answer: cases[0].answer, condition: ALWAYS }] : cases;
}

// Paths that come to the same position with the same memory go on as one, under the condition that one of them holds.
/** @param {Rule} rule @param {Branch} branch */
function followAllPaths(rule, branch) {
  const { machines, jobs } = branch.claim;
  /** The memory that the loaded rule has. */
  let held = -1;

  /** A memory cannot be put back, so the rule is loaded anew and goes through the same events. @param {Stage} stage */
  function recall({ memory, before, cases }) {
    if (held === memory) return;
    if (before) recall(before);
    let asked = 0;
    at = before?.position ?? START;
    // Before the first arrival there are only constants to compare.
    ask = (values, isForLeast) => (before ? cases[asked++].answer : leading(values, isForLeast).indexOf(ALWAYS));
    if (before) nextEvent(machines, rule.replace);
    else rule.begin();
    held = memory;
  }

  /** Runs the next event once for each series of answers. @param {Stage} before */
  function pathsAfter(before) {
    const paths = /** @type {Stage[]} */ ([]);
    // For each question on the present path, the present case and then those that are still to be tried.
    const questions = /** @type {Case[][]} */ ([]);
    do {
      recall(before);
      let asked = 0;
      at = before.position;
      ask = (values, isForLeast) => {
        demand(asked < 4000, 'one call of the rule makes over 4000 comparisons');
        if (asked === questions.length) {
          questions.push(possibleCases(branch, leading(values, isForLeast)));
          branch.assume(questions[asked][0].condition);
        }
        return questions[asked++][0].answer;
      };
      nextEvent(machines, (job) => {
        const victim = rule.replace(job);
        held = rule.memory();
        return victim;
      });
      demand(asked === questions.length, 'the rule is not deterministic');
      // After the last arrival the rule has no more say, so its memory no longer matters.
      const ids = [at.now, ...at.starts].map(({ id }) => id);
      const outcome = `${at.pending} ${at.running} ${ids} ${at.arrived === jobs || held}`;
      paths.push({ position: at, memory: held, outcome, before, cases: questions.map(([present]) => present) });
      for (; questions.at(-1)?.length === 1; questions.pop()) branch.forget();
      if (!questions.at(-1)?.shift()) continue;
      branch.forget();
      branch.assume(questions[questions.length - 1][0].condition);
    } while (questions.length > 0);
    return paths;
  }

  function from(/** @type {Stage} */ stage) {
    if (stage.position.arrived === jobs) return refuteLateEnd(branch, stage.position);
    const paths = pathsAfter(stage);
    for (const [outcome, next] of new Map(paths.map((path) => [path.outcome, path])))
      branch.assuming(leadingTo(outcome, paths), () => from(next));
  }

  const first = { position: START, memory: 0, outcome: '', cases: [] };
  recall(first);
  held = rule.memory();
  from({ ...first, memory: held });
}

// 7. The claim, for exactly n jobs. It may take for granted that the claim holds for fewer.

/** @typedef {{ machines: number, jobs: number, ratio: string }} Claim */

/** After the last arrival, LPT does the rest. @param {Branch} branch @param {Position} position */
function refuteLateEnd(branch, { running, pending, starts }) {
  const { machines, jobs } = branch.claim;
  // Goes on until the job `late` starts. The machines come free at the times `free`.
  /** @param {number} late @param {Value[]} free @param {number[]} waiting */
  function follow(late, free, waiting) {
    const latestStart = minus(LATE, SIZE[late]);
    const afterStarting = (/** @type {number} */ next) => {
      for (const [machine, isFirst] of leading(free, true).entries()) {
        const later = free.with(machine, plus(free[machine], SIZE[next]));
        branch.within(isFirst, () => follow(late, later, without(waiting, next)));
      }
    };
    // No machine idles while a job waits, so other work fills all of them until `late` starts.
    const work = total([...free, ...sizesOf(without(waiting, late))]);
    branch.within(atLeast(work, times(form([BigInt(machines)], 1n), latestStart)), () => {
      const noneIsFree = free.map((time) => atLeast(time, latestStart)).reduce(both);
      for (const [place, isLargest] of leading(sizesOf(waiting), false).entries()) {
        if (waiting[place] !== late) branch.within(isLargest, () => afterStarting(waiting[place]));
        // While the last arrival waits, the other jobs start as they would without it, and so are not late.
        else if (late === jobs - 1 || !waiting.includes(jobs - 1))
          branch.assuming(both(isLargest, noneIsFree), () => branch.refute());
      }
    });
  }
  // A job that runs now is not late. The last arrival would end by OPT, and any other as it would without that one.
  const free = running.map((job) => plus(starts[job], SIZE[job]));
  for (const late of pending) follow(late, free, pending);
}

/** Returns only if the claim holds. @param {string} source @param {Branch} branch */
export function checkClaim(source, branch) {
  const { machines, jobs, ratio } = branch.claim;
  branch.assume(atLeast(LATE, constant(ratio), true));
  for (let job = 0; job < jobs; job++) {
    branch.assume(atLeast(ONE, plus(RELEASE[job], SIZE[job])));
    branch.assume(atLeast(SIZE[job], ZERO, true));
    if (job > 0) branch.assume(atLeast(RELEASE[job], RELEASE[job - 1]));
    // Offline, each machine can begin on the jobs from this one on only at the release of a different one of them.
    const filled = total([...RELEASE.slice(job, job + machines), ...SIZE.slice(job, jobs)]);
    if (job + machines < jobs) branch.assume(atLeast(constant(machines), filled));
  }
  followAllPaths(new Rule(source, machines), branch);
}

function main() {
  const fileOf = (/** @type {string} */ name) => new URL(name, import.meta.url);
  const textOf = (/** @type {string} */ name) => new TextDecoder().decode(readFileSync(fileOf(name)));
  let [place, line, lines] = ['claim.json', 0, /** @type {string[]} */ ([])];
  try {
    const { machines, jobs, ratio } = JSON.parse(textOf(place));
    const areCounts = [machines, jobs].every((count) => Number.isInteger(count) && count >= 1);
    demand(
      areCounts && jobs <= SIZE.length && above(constant(ratio), ONE, false) === ALWAYS,
      'it needs whole numbers of machines and jobs, and a ratio of at least 1',
    );
    place = 'policy.mjs';
    const source = textOf(place);
    const { parameters } = new Rule(source, machines);
    for (let count = 1; count <= jobs; count++) {
      // The log for each number of jobs is in parts, and only one is in memory at a time.
      let parts = 0;
      const nextPart = () => `log-${count}-${String(parts + 1).padStart(5, '0')}.gz`;
      const nextLine = () => {
        if (line === lines.length) {
          [place, line, parts] = [nextPart(), 0, parts + 1];
          demand(existsSync(fileOf(place)), 'the log ends before the proof does');
          lines = gunzipSync(readFileSync(fileOf(place)))
            .toString()
            .trimEnd()
            .split('\n');
        }
        return lines[line++];
      };
      checkClaim(source, new Branch({ machines, jobs: count, ratio }, nextLine));
      demand(nextLine() === 'end' && line === lines.length, 'the log goes on after the proof has ended');
    }
    const chosen = Object.entries(parameters).map(([name, value]) => ` ${name} = ${value}`);
    console.log(`VERIFIED: on ${machines} machines, every instance of at most ${jobs} jobs has ALG ≤ ${ratio} · OPT.`);
    console.log(`The rule is that of policy.mjs${chosen.length ? `, with${chosen}` : ''}.`);
    console.log('This says nothing about instances with more jobs.');
  } catch (error) {
    console.error(`REJECTED at ${place}${line ? `, line ${line}` : ''}: ${/** @type {Error} */ (error).message}`);
    process.exitCode = 1;
  }
}

// The program that writes a log imports this file under another address, to learn in which order the steps are due.
if (!import.meta.url.endsWith('?steps')) main();
