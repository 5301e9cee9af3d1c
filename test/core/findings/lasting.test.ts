import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { evaluate, verify } from '#src/index.js';
import { faultyBuild } from '../../faulty-build.js';
import { exact, fileWith, ROOT } from '../../helpers.js';

const released = readFileSync(join(ROOT, 'test/fixtures/v1-results.jsonl'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const family = released.find(({ family, restarts, instance }) => family && restarts > 0 && instance.machines === 2);
const reasonFor = async (certificate) => (await verify([certificate])).results[0].reason;

const THROUGH_THE_GENERAL_LOOP = `{
  const rule = this.policy;
  this.policy = { act: (shop, job) => {
    if (job !== undefined && this.busy === this.machines) {
      const victim = rule.replace(shop, job, state);
      if (victim !== undefined) { shop.kill(victim); shop.start(job); }
    }
    while (this.waiting > 0 && this.busy < this.machines) shop.start(shop.largestPending());
  } };
  this.mayAct = true;
  this.runGeneral(count, state);
  this.mayAct = false;
  this.policy = rule;
}`;

describe('the certificates of format version 1', () => {
  it.each([
    ['as it is', 'launch(job) {', 'launch(job) {'],
    [
      'with simultaneous completions reordered',
      'this.sorting.le(end[place - 1], completion)',
      'math.lt(end[place - 1], completion)',
    ],
    ['with LPT rules run through the general loop', 'this.runLpt(count, state);', THROUGH_THE_GENERAL_LOOP],
  ])('verify under the simulator %s', async (_, before, after) => {
    const file = fileWith('all.json', JSON.stringify(released));
    const { stdout } = await faultyBuild([['src/core/model/simulator.js', before, after]])('verify', file);
    expect(stdout).toContain('50 of 50 verified');
  });
});

describe('a certificate', () => {
  const withSchedules = (change) => ({
    ...family,
    algSchedule: change(family.algSchedule),
    family: { ...family.family, algSchedule: change(family.family.algSchedule) },
  });

  it('may number the machines in any feasible way', async () => {
    const relabelled = (machineOf) => withSchedules((all) => all.map((s) => ({ ...s, machine: machineOf(s.machine) })));
    expect(await reasonFor(relabelled((machine) => 1 - machine))).toBeNull();
    expect(await reasonFor(relabelled(() => 0))).toContain('overlaps');
    expect(await reasonFor(relabelled((machine) => machine + 1))).toContain('no machine 2');
  });

  it.each(['start', 'end', 'killed'])('fails with any one wrong %s', async (key) => {
    for (const [index, stint] of family.algSchedule.entries()) {
      const wrong = { ...stint, [key]: key === 'killed' ? !stint.killed : `${stint[key]}+1e-30` };
      expect(await reasonFor({ ...family, algSchedule: family.algSchedule.with(index, wrong) })).toContain(
        `J${stint.job + 1} runs from`,
      );
    }
  });

  it('may give any xiMax up to which its family holds, and no other', async () => {
    const verdicts = new Set();
    for (const certificate of released.filter(({ family, instance }) => family && instance.jobs.length <= 6)) {
      for (const factor of ['0.5', '1.01', '3']) {
        const xiMax = `(${certificate.family.xiMax})*${factor}`;
        const isAccepted = (await reasonFor({ ...certificate, family: { ...certificate.family, xiMax } })) === null;
        verdicts.add(`${factor} ${isAccepted}`);
        for (const share of isAccepted ? ['1/3', '1/1.01', '0.999999'] : []) {
          const at = ({ base, slope }) => String(exact(`${base}+(${slope})*${xiMax}*${share}`));
          const jobs = certificate.family.jobs.map((job) => ({ release: at(job.release), size: at(job.size) }));
          const { name: policy, params } = certificate.policy;
          const member = await evaluate({ ...certificate.instance, jobs }, { policy, params });
          expect(member.alg.exact).toBe(at(certificate.family.alg));
          expect(exact(member.opt.exact).le(exact(at(certificate.family.opt)))).toBe(true);
        }
      }
    }
    expect([...verdicts]).toEqual(expect.arrayContaining(['0.5 true', '1.01 false', '3 false']));
    expect(verdicts.has('0.5 false')).toBe(false);
  });

  it('fails if its family breaks at a single value of ξ', async () => {
    const policy = fileWith(
      'rule.js',
      "export default { replace: ({ math, now }) => (math.eq(now, math.of('1/8')) ? 0 : undefined) };",
    );
    const affine = (base, slope = '0') => ({ base, slope });
    const jobs = [
      { release: affine('0'), size: affine('1') },
      { release: affine('0', '1'), size: affine('1') },
    ];
    const member = await evaluate(
      {
        machines: 1,
        jobs: [
          { release: 0, size: 1 },
          { release: '1/16', size: 1 },
        ],
      },
      { policy },
    );
    const algSchedule = member.algSchedule.map((s) => ({ ...s, start: affine(s.start), end: affine(s.end) }));
    const upTo = async (xiMax) => {
      const family = { jobs, xi: '1/16', xiMax, alg: affine('2'), opt: affine('2'), algSchedule, limitProven: true };
      const certificate = { ...member, limit: member.ratio, sharpening: 'linear', family };
      return (await verify([certificate], { policies: [policy] })).results[0].reason;
    };
    expect(await upTo('1/8')).toBeNull();
    expect(await upTo('1/2')).toContain('at xi = 1/8');
  });
});
