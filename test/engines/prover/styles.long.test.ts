// One rule, written in many ways. It is lpt-restart, except that it never restarts for the fourth job if the second
// was at least twice the first. It notes that at the third arrival, by a comparison that changes nothing in that call.
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { strengthOf } from '#src/core/findings/finding.js';
import { makeTarget } from '#src/core/policies/target.js';
import { programFrom } from '#src/core/policies/user-program.js';
import { Audit } from '#src/engines/prover/audit.js';
import { compilePolicyFile } from '#src/formats/read/policy-file.js';
import { evaluate, hunt, prove } from '#src/index.js';
import { instances, newDb } from '../../helpers.js';
import { PLACES, policyFile } from './places.js';
import { supremum } from './policies.js';

/** Each gives `lt`, `ge`, `mul`, `of`, `size` and `done` their meaning, and the prefixes by which they are called. */
const ACCESS = [
  ['', 'math.', 'shop.'],
  ['const { lt, ge, mul, of } = math, { size, done } = shop;', '', ''],
  ['const all = { ...shop, ...math };', 'all.', 'all.'],
  ["const [lt, ge, mul, of] = ['lt', 'ge', 'mul', 'of'].map((name) => math[name]);", '', 'shop.'],
  [
    'const lt = (a, b) => math.compare(a, b) < 0, ge = (a, b) => !lt(a, b), mul = (...all) => all.reduce(math.mul), of = math.of;',
    '',
    'shop.',
  ],
];
const VICTIMS = [
  'shop.smallestRunning()',
  'shop.running().sort((a, b) => math.compare(shop.size(a), shop.size(b)) || a - b)[0]',
  'shop.running().reduce((a, b) => (shop.isSmaller(a, b) ? a : b))',
];
const ENDINGS = [
  (tests) => `return ${tests.join(' && ')} ? k : undefined;`,
  (tests) => `${tests.map((test) => `if (!(${test})) return;`).join(' ')} return k;`,
  (tests) => `return [${tests.map((test) => `() => ${test}`)}].every((holds) => holds()) ? k : null;`,
];
const EXPORTS = [
  (init, body) => `export default { init(shop) { ${init} }, replace(shop, j, state) { ${body} } };`,
  (init, body) => `function begin(shop) { ${init} } const decide = function (shop, j, state) { ${body} };
    const rule = { init: begin, replace: decide }; export { rule as default };`,
  (init, body) => `export default (() => ({ init(shop) { ${init} }, replace(shop, j, state) { ${body} } }))();`,
  (init, body) => `export default new (class { init(shop) { ${init} } replace(shop, j, state) { ${body} } })();`,
];

const word = fc.constantFrom(
  'super',
  'this',
  'arguments',
  'Proxy',
  'RegExp',
  'eval',
  'native',
  'é',
  'λ',
  '$',
  '_',
  'x1',
);
const styles = fc.record({
  access: fc.constantFrom(...ACCESS),
  victim: fc.constantFrom(...VICTIMS),
  ending: fc.constantFrom(...ENDINGS),
  exported: fc.constantFrom(...EXPORTS),
  name: fc.array(word, { minLength: 2, maxLength: 3 }).map((words) => words.join('')),
  head: fc.constantFrom('', '#!/usr/bin/env node\n', "'use strict';\n"),
  file: fc.constantFrom('rule.js', 'rule.mjs', 'rule.ts'),
});

function fileOf(place, { access: [take, m, s], victim, ending, exported, name, head, file }) {
  const [before, init, set, get] = PLACES[place].map((text) =>
    text.replace(/\b(flag|box|kept|list)\b/g, (own) => (place === 'an imported table' ? own : `${name}${own}`)),
  );
  const body = `const { math } = shop; ${take}
    if (j === 2) { const isTwice = ${m}ge(${s}size(1), ${m}mul(${m}of(2), ${s}size(0))); ${set.replace('VALUE', 'isTwice')} }
    const k = ${victim};
    ${ending([
      `!(j === 3 && (${get}))`,
      'shop.largestPending() === j',
      `${m}lt(${s}done(k), ${m}mul(${m}of('1/4'), ${s}size(j)))`,
      `${m}lt(${m}mul(${m}of('5/4'), ${s}size(k)), ${s}size(j))`,
    ])}`;
  return policyFile(`${head}${before}\n${exported(init, body)}`, file);
}

const PLAIN = { access: ACCESS[0], victim: VICTIMS[0], ending: ENDINGS[0], exported: EXPORTS[0], name: '', head: '' };
const reference = fileOf('state', PLAIN);
const limitsOf = async (policy) =>
  (await prove({ policy, maxJobs: 4, workers: 1, db: newDb() })).suprema.map(({ limit }) => limit.exact);
const { suprema, best: witness } = await prove({ policy: reference, maxJobs: 4, workers: 1, db: newDb() });
const limits = suprema.map(({ limit }) => limit.exact);
// The program's own patterns overwrite the last match between two calls, so no rule can rely on it.
const HIDING = Object.keys(PLACES).filter((place) => !['nowhere', 'the last match'].includes(place));

describe('a rule with a memory', () => {
  it('has the suprema that following every path gives, and they rest on that memory', async () => {
    const script = await compilePolicyFile(reference);
    const unmerged = makeTarget(programFrom({ ...script, path: 'unmerged', hookedCode: undefined }));
    expect(String(strengthOf(await supremum(unmerged, 2, 4)))).toBe(limits[3]);
    const forgetful = await prove({ params: { alpha: '1/4', beta: '1/4' }, maxJobs: 4, workers: 1, db: newDb() });
    expect(forgetful.best.limit.value).toBeLessThan(witness.limit.value);
  });

  it.each(HIDING)('has them in any style when the memory is in %s, without help from the audit', async (place) => {
    const spy = vi.spyOn(Audit.prototype, 'visit').mockReturnValue();
    try {
      const property = fc.asyncProperty(styles, async (style) => {
        const target = makeTarget(programFrom(await compilePolicyFile(fileOf(place, style))));
        expect(String(strengthOf(await supremum(target, 2, 4, 2000)))).toBe(limits[3]);
      });
      await fc.assert(property, { numRuns: 3, seed: HIDING.indexOf(place), endOnFailure: true });
    } finally {
      spy.mockRestore();
    }
  });

  it('is the same rule to eval, hunt and prove', () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...HIDING),
        styles,
        instances({ maxMachines: 2 }),
        async (place, style, some) => {
          const policy = fileOf(place, style);
          for (const instance of [witness.instance, some]) {
            const [own, expected] = await Promise.all(
              [policy, reference].map((file) => evaluate(instance, { policy: file })),
            );
            expect(own.algSchedule).toEqual(expected.algSchedule);
          }
          // With a ratio to stop at, a hunt makes no proof on the side.
          const { best } = await hunt({
            policy,
            maxJobs: 4,
            stopAt: 2,
            candidates: 1e5,
            seed: 1,
            workers: 1,
            db: newDb(),
          });
          expect([best.limit.exact, await limitsOf(policy)]).toEqual([limits[3], limits]);
        },
      ),
      { numRuns: Number(process.env.PROOF_RUNS ?? 12), endOnFailure: true },
    ));
});
