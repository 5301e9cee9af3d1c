import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { bounds, exportFinding, list, merge, proofs, report, resume, runs, show, verify } from '#src/index.js';
import { cliHere, newDb } from '../helpers.js';
import { RELEASES } from './released.js';

const all = (status, kinds) => kinds.split(' ').map((kind) => `${status} ${kind}`);
const RUNS = {
  '0.2.0': [...all('finished', 'hunt prove bound tune'), ...all('interrupted', 'hunt check sweep prove bound tune')],
  '0.3.0': [
    ...all('finished', 'hunt prove bound tune sweep'),
    ...all('interrupted', 'hunt hunt check sweep tune prove bound'),
    // A comparison is a series of hunts.
    ...['finished hunt', 'finished hunt', 'interrupted hunt'],
    'dead hunt',
  ],
};

const reader = (release) => (name) => JSON.parse(readFileSync(RELEASES[release].fixture(name), 'utf8'));

describe.each(Object.keys(RELEASES))('what release %s wrote', (release) => {
  const { checking, copy } = RELEASES[release];
  const ids = reader(release)('ids.json');
  const allIds = [...ids.findings, ...ids.proofs, ...ids.bounds];

  it('is listed whole', async () => {
    const db = copy();
    const before = readFileSync(db);
    for (const [kind, listed] of Object.entries({ findings: list, proofs, bounds }))
      expect((await listed({ db })).map(({ id }) => id)).toEqual(ids[kind]);
    expect((await runs({ db })).reverse().map(({ kind, status }) => `${status} ${kind}`)).toEqual(RUNS[release]);
    expect(await report({ db })).toMatch(/my-rule@/);
    expect([readFileSync(db).equals(before), readdirSync(dirname(db))]).toEqual([true, ['hunts.db']]);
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
    expect(await merge([db], { ...checking, db: newDb() })).toMatchObject({ rejected: [], runs: RUNS[release].length });
  });

  it.each([
    [1, { best: { limit: { exact: '4/3' } } }],
    [2, { complete: true, provedUpTo: 3 }],
    [3, { best: { id: expect.toBeOneOf(ids.bounds) } }],
    [4, { params: { alpha: expect.any(String) }, setAside: [] }],
  ])('gives the result of the finished run %i again', async (run, expected) => {
    expect(await resume({ run, workers: 1, db: copy() })).toMatchObject(expected);
  });
});

describe('the certificates of release 0.2.0', () => {
  const { checking, copy, fixture } = RELEASES['0.2.0'];
  const read = reader('0.2.0');

  it.each(['certificate.json', 'proof.json', 'bound.json'])('%s verifies, and equals its row', async (name) => {
    const { id } = read(name);
    expect(await verify([fixture(name)], checking)).toMatchObject({ ok: true, results: [{ id, ok: true }] });
    expect(await show(id, { db: copy() })).toMatchObject(read(name));
  });
});

it('finds what a killed hunt of release 0.3.0 left in its -wal file alone', async () => {
  const db = RELEASES['0.3.0'].copy('killed.db');
  const { inLog } = reader('0.3.0')('ids.json');
  expect((await list({ db })).map(({ id }) => id)).toEqual(inLog);
  expect(await merge([db], { db: newDb() })).toMatchObject({ findings: inLog.length, runs: 1, rejected: [] });
  const resumed = RELEASES['0.3.0'].copy('killed.db');
  expect(await resume({ db: resumed, workers: 1 })).toMatchObject({ run: 1, candidates: 2e5 });
  expect(readdirSync(dirname(resumed))).toEqual(['hunts.db']);
});
