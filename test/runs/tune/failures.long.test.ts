import { describe, expect, it } from 'vitest';
import { policySource } from '#src/api/policy.js';
import { makeTarget } from '#src/core/policies/target.js';
import { programFrom } from '#src/core/policies/user-program.js';
import { evaluate, PolicyError, resume, runs, tune, verify } from '#src/index.js';
import { Clock } from '#src/runs/engine/clock.js';
import { conclude } from '#src/runs/tune/conclusion.js';
import { parseRange } from '#src/runs/tune/range.js';
import { SetAside } from '#src/runs/tune/set-aside.js';
import { cliHere, newDb } from '../../helpers.js';
import { QUICK, SLEEPY_RATIO, sleepyWith } from './sleepy-with.js';

const faulty = (fault, x = '0.2') => sleepyWith('params.x', { x: { default: x } }, fault);
const THROW = "throw new Error('slip');";

describe('a choice on which the policy fails', () => {
  it.each([
    ['throws in the screen', faulty(`if (above('0.9')) ${THROW}`), /slip/],
    ['throws in the first hunt', faulty(`if (above('0.9')) ${THROW}`, '0.95'), /slip/],
    ['breaks a rule', faulty("if (above('0.5')) shop.start(99);"), /99/],
    ['is the rule and not the exception', faulty(`if (above('0.39') || !above('0.37')) ${THROW}`), /slip/],
    ['lies between the default and the best', faulty(`if (above('0.21') && !above('0.36')) ${THROW}`), /slip/],
    ['loops', faulty("while (above('0.6'));"), /loop forever/],
  ])('is set aside when it %s', async (_, policy, cause) => {
    const db = newDb();
    const notices = [];
    const onNotice = (message) => notices.push(message);
    const { best, setAside } = await tune({ ...QUICK, policy, range: ['x=0:1'], db, onNotice });
    expect(best.limit.value).toBeCloseTo(SLEEPY_RATIO, 3);
    const [{ params, message, instance }] = setAside;
    expect([message, notices]).toEqual([expect.stringMatching(cause), [`x=${params.x} is set aside: ${message}`]]);
    await expect(evaluate(instance, { policy, params })).rejects.toThrow(cause);
    expect((await verify([], { db, policies: [policy] })).ok).toBe(true);
  });

  it('is not proposed again, nor are its neighbours, when only a hunt shows the fault', async () => {
    const policy = faulty(`if (above('0.3') && shop.pendingCount > 2) ${THROW}`);
    const { params, effort } = await tune({ ...QUICK, policy, range: ['x=0:1'], maxJobs: 4, db: newDb() });
    expect([params.x, effort.attacked < 6]).toEqual(['0.3', true]);
  });

  it('cannot win when only the proof shows the fault', async () => {
    const isRare =
      "shop.pendingCount === 1 && math.eq(shop.now, math.mul(math.of('1009/997'), shop.size(shop.pendingAt(0))))";
    const policy = faulty(`if (math.eq(params.x, math.of('0.382')) && ${isRare}) ${THROW}`, '0.382');
    const db = newDb();
    // The run ends with the proof, so the choice after it has had no earnest hunt.
    const stop = new AbortController();
    const onNotice = (notice) => notice.includes('is set aside') && stop.abort();
    const late = await tune({ ...QUICK, policy, range: ['x=0:1'], candidates: 1e6, db, signal: stop.signal, onNotice });
    expect(late).toMatchObject({ settled: false, setAside: [{ params: { x: '0.382' } }] });
    const { params, best } = await resume({ db, candidates: 5e5, workers: 1 });
    expect([params.x === '0.382', best.limit.value]).toEqual([false, expect.closeTo(SLEEPY_RATIO, 3)]);
  });

  it('gives way to the runner-up when it fails as it is certified', async () => {
    const program = programFrom(await policySource(faulty(`if (above('0.3')) ${THROW}`)));
    const range = parseRange('x=0:1', () => ({ default: 0 }));
    const plan = { kind: 'tune', policy: { name: program.name, hash: program.hash }, params: {}, ranges: [range] };
    const runHere = ({ kind, policy, input }) => kind.run(input, { target: () => makeTarget(program, policy.params) });
    const run = { plan, clock: new Clock(0), notify: () => undefined, runHere, program: () => program };
    const record = { machines: 2, release: [0, 0], size: [1, 1], machineOf: [0, 1], ratio: 1 };
    const choices = [0.4, 0.2].map((x, place) => ({
      point: [x * range.high],
      ratio: 1,
      trials: [{ record, candidates: 1e4 }],
      work: 9 - 8 * place,
    }));
    const mishaps = { failures: [], failed: 0, looped: [] };
    // With an empty pool, the screen finds no fault.
    const screening = () => ({ machines: 2, maxJobs: 2, ranges: [range], pool: [], seed: '1' });
    const { best } = await conclude(run, choices, screening, new SetAside(run, mishaps));
    expect(best.policy.params).toEqual({ x: '1/5' });
    expect(mishaps.failures).toMatchObject([{ point: choices[0].point, message: expect.stringMatching(/slip/) }]);
  });

  it('leaves the course of the run the same across an interruption', async () => {
    const options = { ...QUICK, policy: faulty(`if (above('0.9')) ${THROW}`, '0.95'), range: ['x=0:1'] };
    const unbroken = await tune({ ...options, db: newDb() });
    const [db, controller] = [newDb(), new AbortController()];
    const stopped = tune({ ...options, db, signal: controller.signal, onNotice: () => controller.abort() });
    await expect(stopped).rejects.toThrow(/stopped before its first result/);
    expect({ ...(await resume({ db, workers: 2 })), seconds: 0, effort: 0 }).toEqual({
      ...unbroken,
      seconds: 0,
      effort: 0,
    });
  });

  it('is printed with a command that shows the failure', async () => {
    const policy = faulty(`if (above('0.9')) ${THROW}`);
    const flags = `--range x=0:1 --max-jobs 3 --candidates 300k --seed 1 --workers 1 --db ${newDb()}`;
    const { code, stdout } = await cliHere(`tune --policy ${policy} ${flags}`);
    expect([code, stdout]).toEqual([0, expect.stringMatching(/FAILED on \d+ choices/)]);
    const [, replay] = /adversary (eval .*)/.exec(stdout);
    expect(await cliHere(replay)).toMatchObject({ code: 3, stderr: expect.stringMatching(/slip/) });
  });

  it.each([THROW, `if (shop.pendingCount > 1) ${THROW}`])('ends the run if all do: %s', async (fault) => {
    const db = newDb();
    const error = await tune({ ...QUICK, policy: faulty(fault), range: ['x=0.1:1'], db }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(PolicyError);
    expect(error).toMatchObject({ policy: { params: { x: '1/5' } }, instance: { jobs: expect.any(Array) } });
    expect(await runs({ db })).toMatchObject([{ status: 'failed' }]);
  });
});
