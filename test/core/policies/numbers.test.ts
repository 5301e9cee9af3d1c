import { describe, expect, it } from 'vitest';
import { evaluate, hunt } from '#src/index.js';
import { cli, fileWith, newDb, ROOT, THREE_JOBS } from '../../helpers.js';

/** On THREE_JOBS, `replace` is called once, with a = 5/6, b = 1/2 and zero = 0. The body is on line 3. */
const ruleWith = (body) =>
  fileWith(
    'rule.js',
    `export default { replace(shop, j) {
      const { math } = shop, a = shop.size(j), b = shop.size(0), zero = shop.release(0);
      ${body}
    } };`,
  );
const decides = async (condition) =>
  (await evaluate(THREE_JOBS, { policy: ruleWith(`return (${condition}) ? 0 : undefined;`) })).restarts === 1;

describe('shop.math', () => {
  it.each([
    "math.eq(math.add(a, b, b, b), math.of('7/3'))",
    "math.eq(math.mul(b, b, b), math.of('1/8'))",
    'math.eq(math.min(a, a, b), b) && math.eq(math.max(zero, b, a), a)',
    'math.eq(math.add(), zero) && math.eq(math.mul(), math.one) && math.eq(math.max(...[a]), a)',
    '(({ lt, of }) => lt(of(b), a))(math)',
  ])('takes any number of terms: %s', async (condition) => expect(await decides(condition)).toBe(true));

  it.each([
    ...['sub', 'div', 'lt', 'le', 'gt', 'ge', 'eq'].flatMap((name) => [`math.${name}(a)`, `math.${name}(a, b, b)`]),
    ...['math.min()', 'math.max()', 'math.of()', 'math.of(1, 3)', 'shop.size(0, 1)', 'shop.largestPending(2)'],
  ])('refuses the count in %s', (call) => expect(decides(call)).rejects.toThrow(/line 3.* takes .*but was given/));

  it('searches and sharpens with three arguments just as with two', async () => {
    const cap = (inner) =>
      ruleWith(`const k = shop.smallestRunning(), p = shop.size(k);
      return math.lt(shop.done(k), ${inner}) ? k : undefined;`);
    const [three, two] = await Promise.all(
      [
        "math.min(a, a, math.mul(math.of('1/2'), math.of('1/2'), math.add(a, zero, math.sub(zero, p))))",
        "math.min(math.min(a, a), math.mul(math.mul(math.of('1/2'), math.of('1/2')), math.add(math.add(a, zero), math.sub(zero, p))))",
      ].map((inner) => hunt({ policy: cap(inner), seed: 1, candidates: 5e4, workers: 1, db: newDb() })),
    );
    expect([three.best.instance, three.best.limit]).toEqual([two.best.instance, two.best.limit]);
  });
});

describe("a policy's number", () => {
  it.each([
    ...['parseFloat(a) > 1', 'parseInt(a)', 'Number.parseFloat(a)', 'Number(a)', '+a', 'a > b', 'Math.max(a, b)'],
    // biome-ignore lint/suspicious/noTemplateCurlyInString: this is the policy's own template
    ...['String(a) < String(b)', '`${a}`', "a + ''", 'a.toString()', 'JSON.stringify(a)', '[a, b].join()'],
    ...['a.toFixed(2)', 'a.toNumber()', 'a.valueOf()', 'a.value', 'a.numerator', 'a.length', 'a.lt(b)'],
    ...['({})[a]', 'isNaN(a)', 'BigInt(a)'],
    ...['a === b', 'a != b', "b === '1/2'", 'zero === 0', 'Object.is(a, b)', '(a /* === */) === (b)'],
    ...['[b].includes(a)', '[0.5].indexOf(b)', '[b].lastIndexOf(0.5)', 'new Set([a, b]).size', 'new Set().add(a)'],
    ...['new Map([[a, 1]])', 'new Map().get(a)', '({ m: new Map() })?.m.set(a, 1)', 'new Float64Array([a])'],
    ...['Number.isInteger(a)', 'Number.isFinite(a)', "typeof a === 'number'", "typeof [a][0] != 'object'"],
    ...['(() => { switch (a) { case b: return true; } })()', '(() => { switch (0.5) { case b: return true; } })()'],
    ...['zero', '!zero', 'zero || a', 'zero && a', 'Boolean(zero)', '[zero].filter(Boolean)', '[0].some(() => zero)'],
    ...['(() => { if (zero) return 1; })()', '(() => { let x = zero; x ||= a; })()'],
  ])('gives an error that names the line in %s', async (use) => {
    await expect(decides(use)).rejects.toMatchObject({
      name: 'PolicyError',
      message: expect.stringMatching(/rule\.js, line 3.*math\.eq/),
    });
  });

  it.each([
    ...[
      'a !== undefined && a != null',
      "a !== 'never' && a !== false",
      "typeof a !== 'undefined'",
      '(zero ?? a) !== undefined && a',
    ],
    ...['new Map([[j, a]]).set(0, b).has(j)', '[a, undefined].includes(undefined)', 'shop.running().includes(0)'],
    ...['({ add(x) { return math.lt(x, a); } }).add(b)', "typeof undeclared !== 'number'", '!({}).x?.y.has(a)'],
    ...['shop.pending().map(shop.size, shop).length', '!!new Set([j]).has(2) === !(j !== 2)'],
  ])('may be stored, and told from a marker: %s', async (condition) => expect(await decides(condition)).toBe(true));

  it('may be printed, and put in an error', async () => {
    // biome-ignore lint/suspicious/noTemplateCurlyInString: this is the policy's own template
    const policy = ruleWith("console.log(a, `b = ${b}`, 'and ' + zero); throw new Error(`not ${a}`);");
    const { stderr } = await cli(['eval', `${ROOT}/examples/three-jobs.json`, '--policy', policy]);
    expect(stderr).toMatch(/5\/6 b = 1\/2 and 0\nerror.*line 3\): not 5\/6/);
  });
});
