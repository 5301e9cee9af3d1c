import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findingText } from '#src/cli/found-text.js';
import { certify } from '#src/core/findings/certify.js';
import { parseInstance } from '#src/core/model/instance.js';
import { duel, evaluate, exportFinding, init, sharpen, verify } from '#src/index.js';
import { cliHere, fileWith, newDb, newFolder, ROOT, THREE_JOBS, targetOf } from '../../helpers.js';

const doubling = {
  machines: 1,
  jobs: [
    [0, 1],
    [0.9, 2],
    [2.8, 4],
  ].map(([release, size]) => ({ release, size })),
};
const family = await sharpen(doubling, { db: newDb(), params: { alpha: 0.5 } });

function* alterations(value, path = []) {
  if (typeof value === 'object' && value !== null) {
    for (const key of Object.keys(value)) {
      for (const [place, changed] of alterations(value[key], [...path, key]))
        yield [place, Object.assign(structuredClone(value), { [key]: changed })];
    }
    if (Array.isArray(value)) yield [`${path.join('.')} shortened`, value.slice(1)];
  } else if (typeof value === 'boolean') yield [path.join('.'), !value];
  else if (typeof value === 'number') yield [path.join('.'), value + 1];
  else if (typeof value === 'string') yield [path.join('.'), `${value}+1/1000`];
}

/** A malformed certificate is refused with an InputError. Any other error is a crash, and fails the test. */
async function passes(certificate, options = {}) {
  try {
    return (await verify([certificate], options)).ok;
  } catch (error) {
    if (error.name === 'InputError') return false;
    throw error;
  }
}

describe('verify', () => {
  it('fails when any one claim is altered', async () => {
    const passed = [];
    for (const [place, altered] of alterations(family)) if (await passes(altered)) passed.push(place);
    // The one claims nothing, and the other now claims less.
    expect(passed.sort()).toEqual(['family.limitProven', 'origin']);
  });

  it('refuses a field that it does not know, at any depth', async () => {
    const objectsIn = (value) =>
      typeof value === 'object' && value !== null ? [value, ...Object.values(value).flatMap(objectsIn)] : [];
    for (const index of objectsIn(family).keys()) {
      const extended = JSON.parse(JSON.stringify(family));
      const object = objectsIn(extended)[index];
      if (Array.isArray(object)) continue;
      object.speeds = '2';
      expect(await passes(extended), JSON.stringify(object)).toBe(false);
    }
    expect(await passes(await duel({ db: newDb() }))).toBe(true);
  });

  it('passes other spellings and orders, which export as the original does', async () => {
    const respelled = JSON.parse(JSON.stringify(family), (key, value) =>
      ['exact', 'base', 'slope', 'start', 'end', 'release', 'size'].includes(key) && typeof value === 'string'
        ? `(${value})*1.0`
        : value,
    );
    for (const schedule of [respelled.optSchedule, respelled.algSchedule, respelled.family.algSchedule])
      schedule.reverse();
    expect(await passes(respelled)).toBe(true);
    for (const format of ['latex', 'markdown', 'tikz'])
      expect(await exportFinding(respelled, { format })).toBe(await exportFinding(family, { format }));
  });

  it("holds a user's policy to the name that its file gives it", async () => {
    const policy = fileWith('rule.js', "export default { name: 'mine', replace() {} };");
    const finding = await evaluate(THREE_JOBS, { policy });
    const renamed = { ...finding, policy: { ...finding.policy, name: 'lpt-restart' } };
    expect((await verify([renamed], { policies: [policy] })).results[0].reason).toContain('is called "mine"');
  });

  it('sees through a feasible schedule that is passed off as optimal', async () => {
    const jobs = [3, 3, 2, 2, 2].map((size) => ({ release: 0, size }));
    const lazy = certify(targetOf('lpt'), parseInstance({ machines: 2, jobs }), 'test', { steps: 0 });
    expect([lazy.opt.exact, lazy.lowerBound.exact, lazy.optProven]).toEqual(['7', '6', false]);
    expect((await verify([lazy])).ok).toBe(true);
    const { results } = await verify([{ ...lazy, optProven: true, lowerBound: lazy.opt }]);
    expect(results[0].reason).toContain('there is a schedule of makespan 6');
  });

  it('exits 1 with the reason for a false claim, and 2 for a file that is no certificate', async () => {
    const forged = fileWith('forged.json', JSON.stringify({ ...family, limit: { exact: '3/2', value: 1.5 } }));
    expect(await cliHere(['verify', forged])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('the limit is 10/7, not 3/2'),
    });
    expect((await cliHere(['verify', fileWith('x.json', '{}')])).code).toBe(2);
    expect(
      (await cliHere(['verify', fileWith('x.json', JSON.stringify({ ...family, formatVersion: 99 }))])).stderr,
    ).toContain('upgrade');
  });

  it("takes a user's policy only from the caller, and only with the recorded hash", async () => {
    const policy = join(newFolder(), 'rule.ts');
    await init(policy);
    const finding = await evaluate(THREE_JOBS, { policy });
    const source = readFileSync(policy, 'utf8');
    expect((await verify([finding], { policies: [fileWith('renamed.ts', source)] })).ok).toBe(true);
    expect((await verify([finding])).results[0].reason).toContain('--policy');
    expect(
      (await verify([finding], { policies: [fileWith('rule.ts', `${source}\n// edited`)] })).results[0].reason,
    ).toContain('hash');
    expect((await verify([{ ...finding, policy: { name: policy, params: {} } }])).results[0].reason).toContain(
      'no built-in policy',
    );
  });

  it('passes every certificate in results/', async () => {
    const names = readdirSync(join(ROOT, 'results'), { recursive: true });
    const files = names.filter((name) => name.endsWith('.json') && !/^(proofs|bounds)/.test(name));
    const policies = ['examples/restart-by-plan.ts', 'scripts/policies/plan.js'].map((file) => join(ROOT, file));
    const { ok, results } = await verify(
      files.map((name) => join(ROOT, 'results', name)),
      { policies },
    );
    expect(results.filter((result) => !result.ok)).toEqual([]);
    expect([ok, results.length]).toEqual([true, files.length]);
  });
});

it('flags a ratio above a proven bound, and no other', async () => {
  const finding = await evaluate(THREE_JOBS);
  expect(findingText(finding, { width: 100 })).not.toContain('EXCEEDED');
  expect(findingText({ ...finding, ratio: { exact: '7/5', value: 1.4 } }, { width: 100 })).toContain('EXCEEDED');
});
