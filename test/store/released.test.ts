import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { bounds, exportFinding, list, merge, proofs, report, resume, runs, show, verify } from '#src/index.js';
import { cliHere, newDb } from '../helpers.js';
import { checking, copy, fixture } from './released.js';

const read = (name) => JSON.parse(readFileSync(fixture(name), 'utf8'));
const ids = read('ids.json');
const allIds = Object.values(ids).flat();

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
});
