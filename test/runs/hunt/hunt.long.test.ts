import { describe, expect, it } from 'vitest';
import { check, construct, hunt, list, sweep, verify } from '#src/index.js';
import { EpochScheduler } from '#src/runs/hunt/scheduler.js';
import { openSqlite } from '#src/store/driver.js';
import { cliHere, exact, newDb } from '../../helpers.js';

const restart = (alpha, beta) => ({ policy: 'lpt-restart', params: { alpha, beta } });

describe('a cold hunt', () => {
  it.each([
    [{ policy: 'lpt' }, 2, '3/2', 3],
    [{ policy: 'sleepy' }, 2, '(5-sqrt(5))/2', 2],
    [restart(0.2, 0.2), 2, '4/3', 3],
    [restart(0.23, 0.2), 2, '3131673523/2376563600', 7],
    [restart(0.2, 0.2), 3, '1523/1068', 8],
    [restart(0.2, 0.2), 4, '16/11', 8],
    [restart(0.3, 0.3), 4, '85/59', 8],
    [restart('1/200', 'sqrt(2)-1'), 4, '601/401', 9],
  ])('on %j with %i machines reaches %s', async (options, machines, limit, jobs) => {
    const db = newDb();
    const { best } = await hunt({
      ...options,
      machines,
      cold: true,
      seed: 1,
      // The first instance to reach a ratio on four machines is often not the smallest.
      ...(machines < 4 ? { stopAt: limit, candidates: 2e7 } : { candidates: 1.5e6 }),
      db,
    });
    expect(exact(limit).le(exact(best.limit.exact))).toBe(true);
    expect(best.instance.jobs.length).toBeLessThanOrEqual(jobs);
    expect((await verify([], { db })).ok).toBe(true);
  });

  it('gives the same result on one worker and on three, and another path for another seed', async () => {
    const run = async (workers, seed) => {
      const db = newDb();
      const { best, candidates } = await hunt({
        policy: 'candidate-2',
        machines: 5,
        seed,
        candidates: 400_003,
        workers,
        cold: true,
        db,
      });
      return { best, candidates, path: openSqlite(db).prepare('SELECT candidates, ratio FROM improvements').all() };
    };
    const one = await run(1, 'a');
    expect(one.candidates).toBe(400_003);
    expect(await run(3, 'a')).toEqual(one);
    expect((await run(1, 'b')).path).not.toEqual(one.path);
  });

  it('stops at a ratio that only a limit reaches', async () => {
    const { best, candidates } = await hunt({
      ...restart(0.5, 0.2),
      machines: 1,
      maxJobs: 3,
      stopAt: '10/7',
      cold: true,
      seed: 1,
      candidates: 1e9,
      db: newDb(),
    });
    expect([best.limit.exact, best.ratio.value < 10 / 7, candidates < 1e7]).toEqual(['10/7', true, true]);
  });
});

describe('a warm hunt', () => {
  const glance = { candidates: 1, seed: 1 };

  it('starts from the catalogue', async () => {
    expect((await hunt({ ...restart(0.2, 0.6), machines: 5, ...glance, db: newDb() })).best.limit.exact).toBe('3/2');
  });

  it('starts from finds at nearby parameters and on fewer machines, unless it is cold', async () => {
    const db = newDb();
    await hunt({ ...restart(0.19, 0.2), machines: 4, stopAt: 1.456, seed: 1, candidates: 1e8, db });
    expect((await hunt({ machines: 9, ...glance, cold: true, db })).best.limit.value).toBeLessThan(1.45);
    expect((await hunt({ machines: 10, ...glance, db })).best.limit.exact).toBe('16/11');
  });
});

describe('check', () => {
  it.each([
    [restart(0.1, 0.2), 2, 1.382],
    [restart(0.2, 0.6), 4, 1.5],
    [{ policy: 'lpt' }, 4, 1.5],
    [{ policy: 'candidate-1' }, 4, 1.5],
    [restart(0.2, 0.2), [2, 3], 1.382],
  ])('refutes %j on %j machines at %d', async (options, machines, threshold) => {
    const { verdict, best } = await check({ ...options, machines, threshold, seed: 1, candidates: 1e7, db: newDb() });
    expect(verdict).toBe('refuted');
    expect(exact(threshold).le(exact(best.limit.exact))).toBe(true);
  });

  it('exits 1 when refuted; otherwise it gives the margin, the effort, the theorem and a caution', async () => {
    const db = newDb();
    expect((await cliHere(`check --threshold 4/3 --candidates 1M --db ${db}`)).code).toBe(1);
    const { code, stdout } = await cliHere(`check --threshold 1.382 --candidates 200k --db ${db}`);
    expect(code).toBe(0);
    for (const part of ['NOT REFUTED', 'margin of 0.04867', '200,000 candidates', 'evidence, not proof', 'Theorem 1.2'])
      expect(stdout).toContain(part);
  });
});

describe('a stored counterexample with more jobs than the search tries', () => {
  const claim = { machines: 1, threshold: 1.499, candidates: 1000, seed: 1 };
  const params = { alpha: '1/2' };
  async function stored() {
    const db = newDb();
    return { db, id: (await construct('candidate-5', { jobs: 12, db })).id };
  }

  it('refutes a check, and a cell of a sweep', async () => {
    const { db, id } = await stored();
    expect(await check({ ...claim, params, db })).toMatchObject({ verdict: 'refuted', best: { id } });
    const { cells } = await sweep({ ...claim, grid: ['alpha=0.2,0.5'], db });
    expect(cells.map(({ refuted }) => refuted)).toEqual([false, true]);
    expect((await verify([], { db })).ok).toBe(true);
  });

  it.each(['--cold', '--max-jobs 6'])('is mentioned when %s leaves it out', async (flag) => {
    const { db, id } = await stored();
    const { code, stdout } = await cliHere(
      `check --threshold 1.499 -m 1 --param alpha=1/2 --candidates 1k ${flag} --db ${db}`,
    );
    expect([code, stdout]).toEqual([0, expect.stringContaining(`REFUTES THE CLAIM: finding ${id} has 1.4998`)]);
  });

  it('counts for nothing once it is forged', async () => {
    const { db } = await stored();
    openSqlite(db).exec("UPDATE findings SET certificate = json_set(certificate, '$.ratio.exact', '8/5')");
    expect((await check({ ...claim, params, db })).verdict).toBe('not-refuted');
  });
});

describe('sweep', () => {
  it('gives each cell a sharp result, marks the refuted, and spends most on the best', async () => {
    const db = newDb();
    const { cells, best, candidates } = await sweep({
      grid: ['alpha=0.1:0.3:0.1', 'beta=0.2,0.45'],
      threshold: 1.382,
      islands: 2,
      seed: 1,
      candidates: 3e6,
      db,
    });
    expect(candidates).toBe(3e6);
    expect(cells.map((cell) => cell.refuted)).toEqual(cells.map((cell) => cell.best.limit.value >= 1.382));
    expect(cells[0].best.limit.exact).toBe('31/22');
    expect(best.candidates).toBeGreaterThan(1.5 * cells[0].candidates);
    expect((await verify([], { db })).ok).toBe(true);
  });

  it("tries each cell's worst instance on the others", async () => {
    const db = newDb();
    const { cells } = await sweep({
      grid: ['alpha=0.19,0.2'],
      machines: [2, 3, 9],
      seed: 1,
      candidates: 3e5,
      cold: true,
      db,
    });
    for (const cell of cells) {
      const fewer = cells.filter((other) => other.params.alpha === cell.params.alpha && other.machines < cell.machines);
      for (const other of fewer) expect(cell.best.limit.value).toBeGreaterThanOrEqual(other.best.limit.value);
    }
  });

  it('refines around the best cell, the same on any number of workers, and writes CSV', async () => {
    const command = 'sweep --grid alpha=0.1:0.3:0.1 --refine --seed 2 --candidates 1M --csv --workers';
    const [one, two] = [await cliHere(`${command} 1`), await cliHere(`${command} 2`)];
    const withoutSeconds = ({ stdout }) =>
      stdout
        .trim()
        .split('\n')
        .map((line) => line.split(',').toSpliced(8, 1));
    expect(withoutSeconds(one)).toEqual(withoutSeconds(two));
    expect(withoutSeconds(one).map(([alpha]) => alpha)).toEqual(expect.arrayContaining(['alpha', '0.25', '0.225']));
  });
});

it('restarts a stagnant island, and keeps its record', () => {
  const plan = {
    kind: 'hunt',
    policy: { name: 'lpt' },
    params: {},
    machines: [2],
    grid: [],
    refine: 0,
    seed: '1',
    islands: 1,
    cold: true,
  };
  const scheduler = new EpochScheduler(plan, new Map(), () => []);
  const stuck = { machines: 2, release: [0], size: [1], machineOf: [0], ratio: 1.2 };
  const sizes = Array.from({ length: 30 }, () => {
    const { state } = scheduler.epochOf(scheduler.dispatch(0));
    const next = { leaders: [stuck], cases: [], arms: {}, work: 1 };
    scheduler.commit({ state: next, candidates: 1, work: 5e8, seconds: 0 });
    return state?.leaders.length ?? 0;
  });
  expect(sizes.slice(1)).toContain(0);
  expect(scheduler.cells[0].record).toEqual(stuck);
});

it('keeps one finding of each shape, and lists the worst first', async () => {
  const db = newDb();
  await hunt({ policy: 'candidate-2', machines: 4, cold: true, seed: 1, candidates: 1e6, db });
  const findings = await list({ db });
  const strengths = findings.map(({ limit, ratio }) => (limit ?? ratio).value);
  expect(strengths).toEqual(strengths.toSorted((a, b) => b - a));
  expect(new Set(findings.map(({ instance, restarts }) => `${instance.jobs.length} ${restarts}`)).size).toBe(
    findings.length,
  );
});

it('raises no false alarm about epochs that it abandons', async () => {
  const notices = [];
  for (let seed = 0; seed < 10; seed++) {
    await hunt({
      policy: 'lpt',
      stopAt: 1.5,
      seed,
      seconds: 30,
      db: newDb(),
      onNotice: (message) => notices.push(message),
    });
  }
  expect(notices).toEqual([]);
});
