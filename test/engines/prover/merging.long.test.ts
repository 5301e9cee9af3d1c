import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { strengthOf } from '#src/core/findings/finding.js';
import { makeTarget } from '#src/core/policies/target.js';
import { programFrom } from '#src/core/policies/user-program.js';
import { AskingArithmetic } from '#src/engines/prover/asking.js';
import { Assumptions } from '#src/engines/prover/assumptions.js';
import { Audit } from '#src/engines/prover/audit.js';
import { explore } from '#src/engines/prover/explore.js';
import { Walk } from '#src/engines/prover/walk.js';
import { compilePolicyFile } from '#src/formats/read/policy-file.js';
import { ROOT } from '../../helpers.js';
import { PLACES, policyFile } from './places.js';
import { supremum } from './policies.js';

afterEach(() => vi.restoreAllMocks());

const targetOfFile = async (path) => makeTarget(programFrom(await compilePolicyFile(path)));
const targetOfText = (text) => targetOfFile(policyFile(text));

/** The flag is set by a test that does not change what the call does, and decides what the next call does. */
function textOf({ place, remember, kill, isGeneral }) {
  const [before, init, set, get] = PLACES[place];
  const decide = `
    const { math } = shop;
    const k = shop.smallestRunning();
    ${place === 'nowhere' ? set.replace('VALUE', remember) : ''}
    const victim = (${get}) && ${kill} ? k : undefined;
    ${place === 'nowhere' ? '' : set.replace('VALUE', remember)}`;
  const rule = isGeneral
    ? `act(shop, j, state) {
        if (j !== undefined && shop.runningCount === shop.machines) {
          ${decide}
          if (victim !== undefined) shop.kill(victim), shop.start(j);
        }
        while (shop.pendingCount > 0 && shop.runningCount < shop.machines) shop.start(shop.largestPending());
      }`
    : `replace(shop, j, state) { ${decide} return victim; }`;
  return `${before}\nexport default { init(shop) { ${init} }, ${rule} };`;
}

const plain = fc.constantFrom('shop.size(j)', 'shop.size(k)', 'shop.done(k)', 'shop.remaining(k)', 'shop.now');
const quantity = fc.oneof(
  plain,
  fc.constant('shop.lowerBound()'),
  fc.tuple(fc.constantFrom('min', 'max', 'sub'), plain, plain).map(([name, a, b]) => `math.${name}(${a}, ${b})`),
);
const comparison = fc
  .tuple(fc.constantFrom('lt', 'le', 'gt', 'eq'), quantity, fc.constantFrom('1/2', '1', '2', '-1'), quantity)
  .map(([sign, left, share, right]) => `math.${sign}(${left}, math.mul(math.of('${share}'), ${right}))`);
const either = fc.oneof(
  comparison,
  fc.tuple(comparison, comparison).map(([a, b]) => `(${a} !== ${b})`),
);
const rules = fc.record({
  place: fc.constantFrom('nowhere', 'state', 'the module', 'a closure of the module', 'a closure of init'),
  remember: either,
  kill: either,
  isGeneral: fc.boolean(),
});

/** Follows every path, and asks at once which of two values is the greater. */
async function supremumWithoutMerging(target, machines, jobs) {
  const { le } = AskingArithmetic.prototype;
  const { stepAfter } = Walk.prototype;
  const spies = [
    vi.spyOn(AskingArithmetic.prototype, 'le').mockImplementation(function (a, b) {
      return le.call(this, this.evaluated(a), this.evaluated(b));
    }),
    vi.spyOn(Walk.prototype, 'stepAfter').mockImplementation(function (stage) {
      return stepAfter.call(this, stage, (a, b) => a === b);
    }),
  ];
  try {
    return strengthOf(await supremum(target, machines, jobs));
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

/** `breakIt` spoils the prover with merging alone, and returns the spy to undo. */
const sameSuprema = (breakIt) =>
  fc.asyncProperty(rules, async (rule) => {
    const target = await targetOfText(textOf(rule));
    const [machines, jobs] = rule.isGeneral ? [1, 3] : [1 + (rule.kill.length % 2), 3 + (rule.kill.length % 2)];
    const expected = await supremumWithoutMerging(target, machines, jobs);
    const spy = breakIt?.();
    try {
      expect(String(strengthOf(await supremum(target, machines, jobs, 100)))).toBe(String(expected));
    } finally {
      spy?.mockRestore();
    }
  });

const mergeAllThatActAlike = () =>
  vi
    .spyOn(Walk.prototype, 'endAlike')
    .mockImplementation((a, b) => a.position.actions.length === b.position.actions.length);

describe('merging', () => {
  it('changes no supremum of a random rule, whatever it remembers', () =>
    fc.assert(sameSuprema(), { numRuns: Number(process.env.PROOF_RUNS ?? 20) }));

  const { split } = Assumptions.prototype;
  it.each([
    ['paths with different state are merged', mergeAllThatActAlike],
    [
      'a deferred case is dropped',
      () =>
        vi.spyOn(Assumptions.prototype, 'split').mockImplementation(function (place, ...rest) {
          const choice = this.open[place];
          this.open[place] = { cases: choice.cases.slice(1) };
          const found = split.call(this, place, ...rest);
          this.open[place] = choice;
          return found;
        }),
    ],
  ])('fails that test when %s', async (_, breakIt) => {
    // The audit would stop some of these first.
    vi.spyOn(Audit.prototype, 'visit').mockReturnValue();
    const { errorInstance } = await fc.check(sameSuprema(breakIt), { numRuns: 200, endOnFailure: true });
    expect(errorInstance?.message).toMatch(/^expected '[\d/]+' to be '[\d/]+'|^a false counterexample/);
  });
});

describe('what a policy remembers', () => {
  const whole = { machines: 1, jobs: 3, ratio: '9', branches: [{ answers: [], share: 1 }], work: 1e9 };
  const rule = { remember: 'shop.isSmaller(k, j)', kill: 'true', isGeneral: false };

  it.each(Object.keys(PLACES).slice(1))('keeps paths apart when it is in %s', async (place) =>
    expect(explore(await targetOfText(textOf({ ...rule, place })), whole)).toMatchObject({
      branches: [],
      hiddenState: true,
    }),
  );

  it('is caught by the audit if it is overlooked', async () => {
    mergeAllThatActAlike();
    const target = await targetOfText(textOf({ ...rule, place: 'the module' }));
    expect(() => explore(target, whole)).toThrow('disagree');
  });

  it.each([
    [
      'constants and helpers',
      'const SHARES = { low: [1, 2] }; const larger = (a, b) => Math.max(a, b, SHARES.low[0]);',
    ],
    ['a count of its calls', 'let calls = 0; const larger = () => calls++;'],
    ['variables of one call', 'function larger(a) { let most = 0; [a].forEach((b) => { most = b; }); return most; }'],
    ['a table', "import table from './table.json'; const larger = (a) => table.shares[a];"],
    ['a helper in another file', "import { read as larger } from './other.js';"],
    [
      'constants that it computes',
      'const ALL = Object.freeze([1, 2].map((n) => Math.sqrt(n))), SET = new Set(ALL), larger = (a) => SET.has(a);',
    ],
    ['members taken off Math', 'const { max: larger } = Math;'],
    [
      'telling names',
      "const was_superseded = 1, RegExpProxy = 2, larger = () => ['arguments .#', was_superseded, RegExpProxy];",
    ],
    ['messages', "const larger = (a) => { if (a < 0) throw new Error('no'); if (process.env.DEBUG) console.log(a); };"],
  ])('is no obstacle in a policy with %s', async (_, before) => {
    const text = `${before} export default { replace(shop, j) { larger(j, Number(shop.isSmaller(0, j))); } };`;
    expect(explore(await targetOfText(text), whole)).toEqual({ branches: [], work: expect.any(Number) });
  });

  // No proof covers a rule that divides two times.
  const provable = readdirSync(`${ROOT}scripts/policies`).filter((name) => name !== 'divides.js');
  const stateless = provable.map((name) => `scripts/policies/${name}`);
  it.each(['examples/restart-if-late.ts', 'examples/restart-by-plan.ts', ...stateless])(
    'is nothing in %s',
    async (name) => {
      const explored = explore(await targetOfFile(ROOT + name), { ...whole, machines: 2, jobs: 4 });
      expect(explored).toEqual({ branches: [], work: expect.any(Number) });
    },
  );

  it.each([
    ['init: (shop) => ({ shop, ...shop.math, count: 0 })', 'state.count++; state.lt(state.shop.size(0), shop.now);'],
    ['init: () => ({ seen: new Map() })', 'state.seen.set(j, [shop.size(j)]); shop.isSmaller(0, j);'],
  ])('is no obstacle if all paths leave the same in state: %s', async (init, body) => {
    const text = `export default { ${init}, replace(shop, j, state) { ${body} } };`;
    expect(explore(await targetOfText(text), whole)).toEqual({ branches: [], work: expect.any(Number) });
  });

  it.each(['shop.math.add', 'shop.size', 'shop.math.zero', 'Date'])('cannot be kept on %s', async (owner) => {
    const target = await targetOfText(`export default { replace(shop, j) { ${owner}.flag = j; } };`);
    expect(() => explore(target, whole)).toThrow(expect.objectContaining({ name: 'PolicyError' }));
  });
});
