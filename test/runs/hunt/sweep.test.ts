import { describe, expect, it } from 'vitest';
import { heatMap, hunt, report, resume, runs, sweep, verify } from '#src/index.js';
import { openSqlite } from '#src/store/driver.js';
import { cliHere, newDb } from '../../helpers.js';

const GRID = ['alpha=0.1:0.4:0.1', 'beta=0.1,0.2,0.3'];
const small = (options) => sweep({ grid: GRID, maxJobs: 4, seed: 1, workers: 1, db: newDb(), ...options });
const keyOf = ({ params }) => JSON.stringify(params);
const ratioOf = ({ best }) => (best.limit ?? best.ratio).value;

describe('a sweep whose budget ends early', () => {
  it.each([
    [{ candidates: 3000 }, 3],
    [{ candidates: 3000, cold: true }, 3],
    [{ candidates: 3000, machines: [2, 3] }, 3],
    [{ candidates: 4000, refine: 1 }, 4],
  ])('names a winner only among what it searched, with %j', async (options, count) => {
    const { cells, unscored, best } = await small(options);
    const searched = cells.filter((cell) => cell.searched);
    expect([searched.length, unscored]).toEqual([count, []]);
    expect(cells.filter((cell) => keyOf(cell) === keyOf(best) && !cell.searched)).toEqual([]);
    expect(cells.filter((cell) => cell.zoom === 0)).toHaveLength(12 * (options.machines?.length ?? 1));
    for (const cell of cells) expect(ratioOf(cell)).toBeGreaterThan(1.2);
  });

  it.each([{ candidates: 50 }, { candidates: 1500, machines: [2, 3] }, { candidates: 900, refine: 2 }])(
    'has no winner and does not zoom in, with %j',
    async (options) => {
      const db = newDb();
      const result = await small({ ...options, db });
      const { best, cells } = result;
      expect([(await verify([result])).ok, (await runs({ db }))[0].best ?? null]).toEqual([true, null]);
      expect([best, cells.some(({ zoom }) => zoom > 0)]).toEqual([null, false]);
      expect(await report({ db })).toContain('There is no winner');
      expect(await heatMap({ db })).not.toMatch(/aria-description="looks best"[^>]*><path/);
      expect((await resume({ candidates: 30_000, workers: 1, db })).best.searched).toBe(true);
    },
  );

  it('scores every cell on what the database knows', async () => {
    const db = newDb();
    const known = await hunt({ params: { alpha: 0.2, beta: 0.2 }, maxJobs: 4, candidates: 20_000, seed: 1, db });
    const { cells } = await small({ grid: ['alpha=0.05,0.1,0.15'], candidates: 1, db });
    expect(known.best.limit.exact).toBe('4/3');
    // That instance gives (3 + α) / (2 + 2α).
    expect(cells.map(({ best }) => best.limit.exact)).toEqual(['61/42', '31/22', '63/46']);
  });

  it('marks those cells in its table, its CSV and its maps', async () => {
    const db = newDb();
    const { stdout } = await cliHere(`sweep --grid alpha=0.1:0.4:0.1 --max-jobs 4 --candidates 1k --db ${db}`);
    expect(stdout).toContain('Not searched (?): 3 of 4 cells.');
    expect(stdout.match(/\d\?/g)).toHaveLength(3);
    const csv = (await cliHere(`resume 1 --csv --db ${db}`)).stdout.trim().split('\n');
    expect(csv.map((line) => line.split(',').at(-1))).toEqual(['searched', 'true', 'false', 'false', 'false']);
    expect((await heatMap({ db })).match(/on known instances, not searched/g)).toHaveLength(3);
    expect(await report({ db })).toContain('Not searched (?): 3 of 4 cells.');
  });

  it('does not let a stored cell without candidates win', async () => {
    const db = newDb();
    const first = await small({ grid: ['alpha=0.1,0.2'], candidates: 4000, db });
    openSqlite(db).exec('UPDATE cells SET candidates = 0 WHERE cell = 1');
    const again = await resume({ run: 1, db });
    expect([first.best.params.alpha, again.best.params.alpha]).toEqual(['1/5', '1/10']);
  });

  it('writes a row for each of 5,000 cells, however little time there is', async () => {
    const grid = '--grid alpha=0.004:0.4:0.004 --grid beta=0.01:0.5:0.01';
    const { code, stdout } = await cliHere(`sweep ${grid} --time 0.1s --csv --db ${newDb()}`);
    const rows = stdout.trim().split('\n').slice(1);
    expect([code, new Set(rows.map((row) => row.split(',', 2).join())).size]).toEqual([0, 5000]);
  });

  it('names no unsearched winner after a signal', async () => {
    const controller = new AbortController();
    const onProgress = ({ candidates }) => candidates > 0 && controller.abort();
    const grid = ['alpha=0.02:0.4:0.02', 'beta=0.05:0.5:0.05'];
    const { cells, best, interrupted } = await small({ grid, seconds: 60, signal: controller.signal, onProgress });
    expect([interrupted, cells.length, cells.some((cell) => !cell.searched)]).toEqual([true, 200, true]);
    expect(best?.searched ?? true).toBe(true);
  });

  it('gives the same result on one worker and on two', async () => {
    const essence = ({ cells }) => cells.map(({ params, candidates, best }) => [params, candidates, best.id]);
    const options = { candidates: 5000, machines: [2, 3] };
    expect(essence(await small({ ...options, workers: 2 }))).toEqual(essence(await small(options)));
  });
});
