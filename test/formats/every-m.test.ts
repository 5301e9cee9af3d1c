import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { certify } from '#src/core/findings/certify.js';
import { assignmentOf } from '#src/core/findings/finding.js';
import { instanceToJson, parseInstance } from '#src/core/model/instance.js';
import { builtInProgram, makeTarget } from '#src/core/policies/target.js';
import { STATEMENTS } from '#src/formats/paper/construction.js';
import { parseInstanceText } from '#src/formats/read/instances/instance-file.js';
import { construct, evaluate, exportFinding } from '#src/index.js';
import { exact, fileWith, instances, newDb, ROOT, THREE_JOBS } from '../helpers.js';

const db = newDb();
const twenty = (first, step = 1) => Array.from({ length: 20 }, (_, index) => first + step * index);
const claimOf = async (finding) => (await exportFinding(finding, { format: 'markdown' })).split('\n')[0];

/** The finding with a job as long as its offline makespan on each further machine, run exactly. */
function padded({ policy, instance, opt, optSchedule }, machines) {
  const spare = Array.from({ length: machines - instance.machines }, (_, index) => instance.machines + index);
  const jobs = [...spare.map(() => ({ release: 0, size: opt.exact })), ...instance.jobs];
  const target = makeTarget(builtInProgram(policy.name), policy.params);
  return certify(target, parseInstance({ machines, jobs }), 'test', {
    steps: 1,
    hint: [...spare, ...assignmentOf(optSchedule)],
  });
}

describe('a claim for every m by padding', () => {
  it('holds on twenty counts for each result that makes it', async () => {
    let claims = 0;
    for (const name of readdirSync(join(ROOT, 'results')).filter((file) => file.endsWith('.json'))) {
      const finding = JSON.parse(readFileSync(join(ROOT, 'results', name), 'utf8'));
      if (!(await claimOf(finding)).includes(`For every m ≥ ${finding.instance.machines},`)) continue;
      claims++;
      // A member of a family may miss the limit by a few ξ.
      const least = exact(finding.ratio.exact).sub(exact(finding.family ? '1e-4' : 0));
      for (const machines of twenty(finding.instance.machines + 1))
        expect(least.le(exact(padded(finding, machines).ratio.exact)), `${name} on ${machines}`).toBe(true);
    }
    expect(claims).toBeGreaterThan(20);
  });

  it('holds wherever it is made on instances full of ties', async () => {
    const rules = fc.constantFrom(
      ...['lpt', 'candidate-1', 'candidate-2', 'candidate-3', 'sleepy'].map((policy) => ({ policy })),
      { params: { alpha: 1, beta: 0 } },
      { policy: 'candidate-2', params: { mu: 1 } },
    );
    await fc.assert(
      fc.asyncProperty(instances(), rules, fc.integer({ min: 1, max: 20 }), async (instance, rule, more) => {
        const finding = await evaluate(instance, rule);
        if (!(await claimOf(finding)).includes('For every m')) return;
        expect(exact(finding.ratio.exact).le(exact(padded(finding, instance.machines + more).ratio.exact))).toBe(true);
      }),
    );
  });

  it('is withheld where the late job starts after OPT, since the ratio then falls', async () => {
    const finding = await construct('ramp', { machines: 12, params: { alpha: 0.45, beta: 0.2 }, db });
    expect(await claimOf(finding)).toContain('On 12 machines');
    expect([finding.ratio.value > 1.5, padded(finding, 13).ratio.value < 1.35]).toEqual([true, true]);
  });

  it("is withheld for a user's rule, whatever its name", async () => {
    const policy = fileWith('rule.js', "export default { name: 'lpt', replace() {} };");
    expect(await claimOf(await evaluate(THREE_JOBS, { policy }))).toContain('On 2 machines');
    expect(await claimOf(await evaluate(THREE_JOBS, { policy: 'lpt' }))).toContain('For every m ≥ 2');
  });
});

describe('a construction', () => {
  const cases = [
    ['lpt-tight', {}, twenty(2)],
    ['leftover-tight', {}, twenty(2, 2)],
    ['candidate-1', { rho: '1/2' }, twenty(3), 2],
    ['candidate-1', { rho: '0.3' }, twenty(5), 4],
    ['candidate-2', {}, twenty(2)],
    ['candidate-3', { gamma: '1/4' }, twenty(3)],
    ['candidate-4', { alpha: 3, beta: '1/2' }, twenty(4)],
  ];

  it('is tested here if it has a statement', () => {
    expect([...new Set(cases.map(([name]) => name))]).toEqual(Object.keys(STATEMENTS));
  });

  it.each(cases)('%s %j has the stated ALG, OPT and ratio on twenty counts', async (name, params, counts, K) => {
    const { alg, opt, ratio } = STATEMENTS[name];
    for (const m of counts) {
      const at = (formula, xi) =>
        exact(formula.replace(/(\d)m/g, '$1*m').replace('K ', `${K}*`).replace('xi', xi).replaceAll('m', m));
      const finding = await construct(name, { machines: m, params, xi: '1/1000', db });
      expect([finding.alg.exact, finding.opt.exact]).toEqual(
        [alg, opt].map((formula) => String(at(formula, '1/1000'))),
      );
      expect(String(at(ratio, 0))).toBe(String(at(alg, 0).div(at(opt, 0))));
      for (const format of ['markdown', 'latex']) {
        const text = await exportFinding(finding, { format });
        expect(text).toContain('For example, let');
        expect(instanceToJson(parseInstanceText(text).instance)).toEqual(finding.instance);
      }
    }
  });

  it('is an ordinary finding outside its range, or if only its origin says what it is', async () => {
    const outside = await construct('candidate-4', { params: { beta: 0.2 }, db });
    const other = { ...(await evaluate(THREE_JOBS, { policy: 'lpt' })), origin: 'catalog:leftover-tight' };
    for (const finding of [
      outside,
      { ...other, instance: { ...other.instance, machines: 3 } },
      await construct('lpt-tight', { policy: 'sleepy', db }),
    ])
      expect(await exportFinding(finding, { format: 'markdown' })).not.toContain('For example');
  });
});

it('tells a long run in a few steps that name every kill', async () => {
  const finding = await construct('ramp', { machines: 30, db });
  const steps = (await exportFinding(finding, { format: 'markdown' })).match(/^\d+\. .*/gm);
  const victims = / replace (.*), in this order\. For each such job j and the job k .* done\(k\) < α·p\(j\)/.exec(
    steps.join('\n'),
  )[1];
  const killed = finding.algSchedule.filter((stint) => stint.killed).map(({ job }) => `J${job + 1}`);
  expect(steps.length).toBeLessThan(8);
  expect(victims.split(/, | and /).sort()).toEqual(killed.sort());
});
