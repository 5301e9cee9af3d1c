// The files in fixtures/v3 were written by release 0.2.0, and are never regenerated.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { bounds, exportFinding, list, merge, proofs, report, resume, runs, show, verify } from '#src/index.js';
import { cliHere, newDb, ROOT } from '../helpers.js';

const fixture = (name) => join(ROOT, 'test/fixtures/v3', name);
const read = (name) => JSON.parse(readFileSync(fixture(name), 'utf8'));
const policy = fixture('my-rule.js');
const checking = { policies: [policy], workers: 1 };
const ids = read('ids.json');
const allIds = Object.values(ids).flat();

function copy() {
  const db = newDb();
  copyFileSync(fixture('hunts.db'), db);
  return db;
}

describe('what release 0.2.0 wrote', () => {
  it('is listed whole', async () => {
    const db = copy();
    for (const [kind, listed] of Object.entries({ findings: list, proofs, bounds }))
      expect((await listed({ db })).map(({ id }) => id)).toEqual(ids[kind]);
    expect((await runs({ db })).reverse().map(({ kind, status }) => `${status} ${kind}`)).toEqual([
      ...['hunt', 'prove', 'bound', 'tune'].map((kind) => `finished ${kind}`),
      ...['hunt', 'check', 'sweep', 'prove', 'bound', 'tune'].map((kind) => `interrupted ${kind}`),
    ]);
    expect(await report({ db })).toMatch(/my-rule@/);
  });

  it('is shown and exported, row by row', async () => {
    const db = copy();
    for (const id of allIds) {
      expect(await cliHere(`show ${id} --db ${db}`)).toMatchObject({ code: 0, stdout: expect.stringContaining(id) });
      expect(JSON.parse(await exportFinding(id, { db, format: 'json' }))).toEqual(await show(id, { db }));
      expect(await exportFinding(id, { db, format: 'latex' })).toContain('\\begin{');
      expect(await exportFinding(id, { db, format: 'svg' })).toContain('<svg');
    }
  });

  it('verifies and merges', async () => {
    const db = copy();
    const { ok, results } = await verify([], { ...checking, db });
    expect([ok, results.map(({ id }) => id)]).toEqual([true, expect.arrayContaining(allIds)]);
    expect(await merge([db], { ...checking, db: newDb() })).toMatchObject({ rejected: [], runs: 10 });
  });

  it.each(['certificate.json', 'proof.json', 'bound.json'])('%s verifies, and equals its row', async (name) => {
    const { id } = read(name);
    expect(await verify([fixture(name)], checking)).toMatchObject({ ok: true, results: [{ id, ok: true }] });
    expect(await show(id, { db: copy() })).toMatchObject(read(name));
  });

  it.each([
    [1, { best: { limit: { exact: '4/3' } } }],
    [2, { complete: true, provedUpTo: 3 }],
    [3, { best: { id: read('bound.json').id } }],
    [4, { params: { alpha: expect.any(String) }, setAside: [] }],
  ])('gives the result of the finished run %i again', async (run, expected) => {
    expect(await resume({ run, workers: 1, db: copy() })).toMatchObject(expected);
  });

  it.each([
    ['hunt', { run: 5, policy }, { candidates: 2e5, best: { policy: { name: 'my-rule' } } }],
    ['check', { run: 6 }, { candidates: 3e5, verdict: 'not-refuted' }],
    ['sweep', { run: 7 }, { candidates: 8e5, best: { best: { limit: { exact: '7/5' } } } }],
    ['proof', { run: 8 }, { complete: true, provedUpTo: 5 }],
    ['bound search', { run: 9 }, { candidates: 2e4 }],
    ['tune', { run: 10 }, { best: { limit: { value: expect.closeTo(1.3, 1) } }, setAside: [] }],
  ])('has an unfinished %s that resumes and finishes', async (_, options, expected) => {
    const db = copy();
    const rowOf = async () => (await runs({ db })).find(({ id }) => id === options.run);
    const before = await rowOf();
    const result = await resume({ ...options, db, workers: 1 });
    expect(result).toMatchObject({ ...expected, interrupted: false });
    const after = await rowOf();
    expect([after.status, before.candidates > 0, after.candidates > before.candidates]).toEqual([
      'finished',
      true,
      true,
    ]);
    if (result.best?.instance) expect((await verify([result.best], checking)).ok).toBe(true);
  });
});
