import fc from 'fast-check';
import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { strengthOf } from '#src/core/findings/finding.js';
import { bound, check, construct, exportFinding, hunt, list, proofs, prove, report, sweep, tune } from '#src/index.js';
import { withDatabase } from '#src/store/database.js';
import { saveFinding } from '#src/store/findings.js';
import { newRun, saveCell, saveRun } from '#src/store/runs.js';
import { newDb } from '../helpers.js';

const pageOf = async (db) => parseHTML(await report({ db })).document;
const textsOf = (page, selector) => [...page.querySelectorAll(selector)].map(({ textContent }) => textContent);
const quick = { workers: 1, seed: 1, cold: true };

const RUNS = {
  hunt: ({ alpha, ...options }) => hunt({ ...options, params: { alpha }, candidates: 2e4 }),
  check: ({ alpha, ...options }) => check({ ...options, params: { alpha }, threshold: 2, candidates: 1e4 }),
  sweep: ({ alpha: _, ...options }) => sweep({ ...options, grid: ['alpha=0.25,0.3'], candidates: 1e4 }),
  tune: ({ alpha: _, ...options }) => tune({ ...options, range: ['alpha=0.25:0.3'], candidates: 3e4 }),
  prove: ({ alpha, machines, db }) =>
    prove({ params: { alpha }, machines: machines === 'any' ? 2 : machines, maxJobs: 3, workers: 1, db }),
};

describe('the report', () => {
  it('shows no ratio that a stored finding for the same choice exceeds', async () => {
    const run = fc.record({
      kind: fc.constantFrom(...Object.keys(RUNS)),
      alpha: fc.constantFrom('0.25', '0.3'),
      machines: fc.constantFrom(2, 2, 3, 'any'),
      maxJobs: fc.integer({ min: 3, max: 7 }),
    });
    let outdone = 0;
    const holds = async (runs) => {
      const db = newDb();
      for (const { kind, ...options } of runs) await RUNS[kind]({ ...quick, ...options, db });
      const page = await pageOf(db);
      const witnesses = (await proofs({ db })).flatMap((proof) => proof.witnesses);
      const stored = [...(await list({ db })), ...witnesses].sort((a, b) => strengthOf(b).compare(strengthOf(a)));
      const choiceOf = ({ policy, instance }) => JSON.stringify([policy, instance.machines]);
      for (const shown of page.querySelectorAll('[data-finding]')) {
        const own = stored.find(({ id }) => id === shown.getAttribute('data-finding'));
        const worst = strengthOf(stored.find((other) => choiceOf(other) === choiceOf(own)));
        expect(String(strengthOf(own))).toBe(String(worst));
        const ratio = shown.querySelector('title, [data-head^="worst" i]').textContent;
        expect(Number(/(?:^|: )(\d\.\d{6})/.exec(ratio)[1])).toBeCloseTo(worst.toNumber(), 5);
      }
      const answers = textsOf(page, 'main p').flatMap(
        (text) => /^(Looks best|Best so far|Worst found):.*?(\d\.\d{6})/.exec(text)?.[2] ?? [],
      );
      const records = (await list({ db, worst: true })).map((finding) => strengthOf(finding).toNumber());
      for (const answer of answers) expect(records.some((ratio) => Math.abs(ratio - answer) < 2e-6)).toBe(true);
      outdone += textsOf(page, '.caveat').filter((text) => text.includes('a worse case')).length;
    };
    await fc.assert(fc.asyncProperty(fc.array(run, { minLength: 4, maxLength: 4 }), holds), {
      seed: 1,
      numRuns: 5,
      endOnFailure: true,
    });
    expect(outdone).toBeGreaterThan(1);
  }, 120_000);

  it('says a tie and a limit on jobs, ranks nothing unsearched, and gives each figure its own hatching', async () => {
    const db = newDb();
    await sweep({ ...quick, grid: ['beta=0.2,0.25,0.3'], params: { alpha: 0.35 }, maxJobs: 3, candidates: 6e4, db });
    await tune({ ...quick, range: ['alpha=0.1:0.4'], candidates: 3e4, db });
    const known = await construct('candidate-3', { machines: 4, db });
    await bound('sqrt17', { machines: 3, db });
    const page = await pageOf(db);
    expect(page.querySelectorAll('[aria-description="looks best"] path')).toHaveLength(3);
    expect(textsOf(page, 'main p').join()).toMatch(/a tie: 3 choices.*at most 3 jobs.*not settled.*Best so far/s);
    expect(page.querySelector(`[data-finding="${known.id}"] [data-head=Place]`)).toBeNull();
    expect(page.querySelector(`[data-finding="${known.id}"] [data-head="Worst known"]`)).not.toBeNull();
    const patterns = (await report({ db })).match(/<pattern id="[^"]*"/g);
    expect(new Set(patterns).size).toBe(patterns.length);
    expect(await exportFinding(known, { format: 'tikz' })).toMatch(/^% candidate-3 \(.*gamma=.*\) on 4 machines/m);
  });

  it('stays under 5 MB with 50,000 findings, from sweeps of the largest size', async () => {
    const db = newDb();
    const { cells } = await sweep({ ...quick, grid: ['alpha=0.2'], candidates: 1e4, db });
    const [{ best, ...cell }] = cells;
    const values = (count) => Array.from({ length: count }, (_, index) => `${2 * index + 1}/1024`);
    await withDatabase(db, 'write', (open) =>
      open.transaction(() => {
        const { config } = open.prepare('SELECT config FROM runs').get();
        for (let machines = 2, count = 0; machines < 12; machines++) {
          const grid = [
            { name: 'alpha', values: values(100) },
            { name: 'beta', values: values(50) },
          ];
          const run = saveRun(open, newRun({ ...JSON.parse(config), machines: [machines], grid }, null, null));
          const points = grid[0].values.flatMap((alpha) => grid[1].values.map((beta) => ({ alpha, beta })));
          for (const [index, params] of points.entries()) {
            // Only its size matters here, so it is not the policy's true run.
            const policy = { ...best.policy, params };
            const finding = {
              ...best,
              id: (count++).toString(16).padStart(12, '0'),
              policy,
              instance: { ...best.instance, machines },
            };
            saveFinding(open, finding, false);
            saveCell(open, run, { ...cell, cell: index, params, machines, finding: finding.id });
          }
        }
      })(),
    );
    const html = await report({ db });
    expect(html.match(/<rect[^>]*data-finding/g)).toHaveLength(5000);
    expect(Buffer.byteLength(html)).toBeLessThan(5e6);
  }, 120_000);
});
