import Database from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { evaluate, merge, prove, report, resume, runs, tune, verify } from '#src/index.js';
import { poolWith, seedsFrom } from '#src/runs/tune/pool.js';
import { cliHere, newDb } from '../../helpers.js';
import { QUICK, sleepyWith } from './sleepy-with.js';

const OPTIONS = { ...QUICK, range: ['alpha=0:1'], machines: [3, 2], maxJobs: 4, candidates: 1e5, cold: true };
const strength = ({ limit, ratio }) => (limit ?? ratio).value;
const isVerified = async (result) => (await verify([JSON.parse(JSON.stringify(result))], { workers: 1 })).ok;

const db = newDb();
const result = await tune({ ...OPTIONS, candidates: 1e6, db });
const { params, best, byMachines } = result;

describe('tune on several numbers of machines', () => {
  it('gives each the worst case that a proof finds there, and the winner the worst of them', async () => {
    expect(byMachines.map(({ machines }) => machines)).toEqual([2, 3]);
    for (const { machines, best: worst, provedUpTo } of byMachines) {
      const proof = await prove({ params, machines, maxJobs: 4, workers: 1, db: newDb() });
      expect([worst.instance.machines, provedUpTo >= 3]).toEqual([machines, true]);
      expect(strength(worst)).toBeCloseTo(strength(proof.best), 9);
    }
    expect(strength(best)).toBe(Math.max(...byMachines.map((entry) => strength(entry.best))));
    expect(result.provedUpTo).toBe(Math.min(...byMachines.map(({ provedUpTo }) => provedUpTo)));
    expect(result.effort.candidates).toBe(byMachines[0].candidates + byMachines[1].candidates);
  });

  it('settles between the values that are best for each alone', async () => {
    // A long lock gives 1 + lock on two machines, and 1 + 2·lock on three. These meet at x = 1/2.
    const share = "shop.machines < 3 ? math.add(params.x, math.of('0.1')) : math.sub(math.of('0.8'), params.x)";
    const policy = sleepyWith(share, { x: { default: '0.282' } });
    const tuned = await tune({ ...QUICK, policy, range: ['x=0:0.6'], machines: [2, 3], db: newDb() });
    expect([tuned.params.x, ...tuned.byMachines.map((entry) => strength(entry.best))]).toEqual(['0.5', 1.6, 1.6]);
    expect(tuned.pins.map(({ side, finding }) => [side, finding.instance.machines])).toEqual([
      ['below', 3],
      ['above', 2],
    ]);
    expect((await verify([tuned], { policies: [policy], workers: 1 })).ok).toBe(true);
  });

  it('sets aside a choice that fails on only one of them', async () => {
    const fault = "if (shop.machines > 2 && above('0.1')) throw new Error('slip');";
    const policy = sleepyWith('params.x', { x: { default: '0.382' } }, fault);
    const tuned = await tune({ ...OPTIONS, policy, range: ['x=0:1'], db: newDb() });
    expect(Number(tuned.params.x)).toBeLessThanOrEqual(0.1);
    expect(tuned.setAside[0]).toMatchObject({ params: { x: '0.382' }, instance: { machines: 3 } });
  });

  it('takes the same course across an interruption', async () => {
    const policy = sleepyWith('params.x', { x: { default: '0.2' } }, "if (above('0.9')) throw new Error('slip');");
    const options = { ...OPTIONS, policy, range: ['x=0:1'], maxJobs: 3, candidates: 3e5 };
    const essence = ({ params, byMachines, pins, candidates }) => ({ params, byMachines, pins, candidates });
    const [db, controller] = [newDb(), new AbortController()];
    const stopped = await tune({ ...options, db, signal: controller.signal, onNotice: () => controller.abort() });
    expect([stopped.interrupted, stopped.byMachines.length]).toEqual([true, 2]);
    expect(essence(await resume({ db, workers: 1 }))).toEqual(essence(await tune({ ...options, db: newDb() })));
  });

  it('prints each with its own default of jobs, however small the budget', async () => {
    const { code, stdout } = await cliHere(
      `tune --range alpha=0:1 -m 2..4 --candidates 1 --seed 1 --workers 1 --db ${newDb()}`,
    );
    expect([code, stdout]).toEqual([0, expect.stringMatching(/most jobs.*\n +2 +8 .*\n +3 +11 .*\n +4 +14 /)]);
  });

  it('is listed and reported after a merge', async () => {
    const copy = newDb();
    expect((await merge([db], { db: copy, workers: 1 })).rejected).toEqual([]);
    expect((await runs({ db: copy }))[0].best.ratio).toBe(strength(best));
    const [, section] = (await report({ db: copy })).split('Best so far');
    for (const { machines, best: worst } of byMachines)
      expect(section).toContain(
        `<tr data-finding="${worst.id}"><td data-head="machines"><button type="button">${machines}<`,
      );
  });

  it('adds no field for one number', async () => {
    expect(await tune({ ...OPTIONS, machines: [2, 2], candidates: 1, db: newDb() })).not.toHaveProperty('byMachines');
  });
});

describe('verify', () => {
  it('accepts the result, and fails each forged entry', async () => {
    expect(await isVerified(result)).toBe(true);
    const [two, three] = byMachines;
    const mild = await evaluate({ machines: 2, jobs: [{ release: 0, size: 1 }] }, { params });
    const foreign = await evaluate(two.best.instance, { policy: 'lpt' });
    const forgeries = [
      { byMachines: [{ ...two, machines: 4 }, three] },
      { byMachines: [{ ...two, best: foreign }, three] },
      { byMachines: [two, three, three] },
      { byMachines: [] },
      { best: three.best, provedUpTo: 0, pins: [] },
      { best: three.best, byMachines: [{ ...two, best: mild, provedUpTo: 0 }, three], provedUpTo: 4, pins: [] },
      { best: three.best, byMachines: [{ ...two, best: mild, provedUpTo: 4 }, three], provedUpTo: 0, pins: [] },
    ];
    for (const [index, forged] of forgeries.entries())
      expect(await isVerified({ ...result, ...forged }), String(index)).toBe(false);
  });
});

describe('the report', () => {
  it('lists the choices set aside as text, and survives a damaged checkpoint', async () => {
    const policy = sleepyWith('params.x', { x: { default: '0.95' } }, "if (above('0.9')) throw new Error('<b>slip');");
    const db = newDb();
    await tune({ ...QUICK, policy, range: ['x=0:1'], candidates: 1e4, db });
    expect(await report({ db })).toMatch(/"set aside">x=0.95<\/td><td[^<]*&#60;b&#62;slip.* on \d machines?</s);
    const database = new Database(db);
    database.exec("UPDATE checkpoints SET state = x'00'");
    database.close();
    expect(await report({ db })).toContain('Best so far: x=');
  });
});

describe('the pool', () => {
  const instance = (machines, ratio, jobs = 3) => ({ machines, ratio, size: Array(jobs).fill(1), params: {} });
  const plan = { machines: [2, 3], ranges: [{}] };

  it('keeps an equal ratio on other machines, and lets no number crowd out another', () => {
    expect(poolWith(plan, [instance(2, 1.5)], [instance(2, 1.5), instance(3, 1.5)])).toHaveLength(2);
    const flood = Array.from({ length: 200 }, (_, index) => instance(3, 1 + index / 200));
    expect(poolWith(plan, [instance(2, 1.5)], flood)).toEqual([...flood.slice(0, 60), instance(2, 1.5)]);
  });

  it('seeds a hunt only with what fits it', () => {
    const [fitting, wide, long] = [instance(2, 1.2), instance(3, 1.3), instance(2, 1.4, 9)];
    expect(seedsFrom([fitting, wide], [wide, long, fitting], { machines: 2, maxJobs: 8 })).toEqual([fitting, fitting]);
  });
});
