import { execFileSync } from 'node:child_process';
import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { bound, bounds, check, exportFinding, merge, report, runs, verify } from '#src/index.js';
import { withDatabase } from '#src/store/database.js';
import { cliHere, cliJson, describeWith, fileWith, newDb, succeeds } from '../../helpers.js';
import { FORK, move } from './games.js';

const db = newDb();
const fileOf = (value) => fileWith('a.json', typeof value === 'string' ? value : JSON.stringify(value, null, 1));
const { best: three } = await bound('sqrt17', { db });
const { best: fork } = await bound(FORK, { db });

describe('adversary files', () => {
  it('reads numbers as typed, comments, a missing "then", and the output of bound', async () => {
    const text = `{ "machines": "2", // the paper's
      "moves": [{ "release": 0.0, "sizes": [1, 1.0], "then": [
        { "release": "3-√6", "sizes": ["sqrt(6)-1"], "then": [{ "release": 1, "sizes": ["sqrt(6)-1"] }] } ] } ] }`;
    const result = await cliJson(['bound', fileOf(text)]);
    expect(result.best.ratio.exact).toBe('sqrt(6)/2');
    expect((await cliJson(['bound', fileOf(result)])).best).toEqual(result.best);
    expect((await cliJson(['bound', 'paper'])).best.id).toBe(result.best.id);
  });

  const deep = (depth) => (depth ? [move(0, [1], ...deep(depth - 1))] : []);
  const on2 = (...moves) => ({ machines: 2, moves });
  it.each([
    [
      on2(move(2, [1], move(1, [1]))),
      /line 10, moves\[0\]\.then\[0\]: the release must be no earlier than .* 2, not 1/,
    ],
    [on2(move(0, [1, 0])), /moves\[0\]: sizes\[1\]: a size must be more than 0/],
    [on2(move('x', [1])), /moves\[0\]: release: cannot read "x"/],
    [on2({ release: 0, sizes: [1], than: [] }), /moves\[0\] has the unknown field "than"/],
    [on2(move(0, [])), /moves\[0\]\.sizes must NOT have fewer than 1/],
    [on2(...deep(13)), /deeper than the limit of 12/],
    [on2(...Array(501).fill(move(0, [1]))), /moves\[500\]: there are more moves than the limit of 500/],
    [{ machines: 129, moves: deep(1) }, /machines must be <= 128/],
    [{ moves: deep(1) }, /give it with -m/],
    [{ machines: 2, jobs: [] }, /needs a list "moves"/],
  ])('refuses bad file %#', async (content, message) => {
    const { code, stdout, stderr } = await cliHere(['bound', fileOf(content)]);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(message);
  });

  it.each([
    ['bound sqrt17 -m 2', /valid for m >= 3/],
    ['bound sqrt18', /paper, fork, sqrt17/],
    ['bound paper --seed 1', /--seed is for a search/],
    ['bound -m 1', /never idles is optimal/],
    [`eval ${fork.id} --db ${db}`, /is a bound/],
    [`export ${fork.id} --format csv --db ${db}`, /CSV cannot hold/],
  ])('refuses command %#', async (command, message) => {
    expect(await cliHere(command)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  });
});

describe('stored bounds', () => {
  it('are shown, listed apart from the findings, and played by their id', async () => {
    expect(await cliJson(`show ${fork.id.slice(0, 6)} --db ${db}`)).toEqual(fork);
    expect(await cliJson(`list --db ${db}`)).toEqual([]);
    expect(await cliJson(`list --bounds --db ${db}`)).toEqual([fork, three]);
    expect((await cliHere(`list --db ${db}`)).stdout).toContain('107/87');
    const played = await cliJson(`duel --adversary ${three.id} --policy lpt --db ${db}`);
    expect([played.ratio, played.duel.branch]).toEqual([three.ratio, '0.0']);
  });

  it('verify from a file, unless the ratio is raised', async () => {
    const file = fileOf(await exportFinding(three.id, { format: 'json', db }));
    const raised = fileOf({ ...three, ratio: { exact: '9/7', value: 9 / 7 } });
    expect([(await cliHere(['verify', file])).code, (await cliHere(['verify', raised])).code]).toEqual([0, 1]);
  });

  it('are merged with their runs, and a false one is left out and settles nothing', async () => {
    const [source, target] = [newDb(), newDb()];
    const { best } = await bound({ machines: 3, candidates: 1, workers: 1, db: source });
    await bound(FORK, { db: source });
    await withDatabase(source, 'write', (database) =>
      database.exec(`UPDATE bounds SET certificate = replace(certificate, '107/87', '4/3') WHERE machines = 2`),
    );
    expect((await verify([], { db: source })).results.filter(({ ok }) => !ok)).toMatchObject([{ id: fork.id }]);
    expect((await cliJson(`policies --gaps --db ${source}`))[0].source).toBe('the adversary fork');
    expect(await merge([source], { db: target })).toMatchObject({ bounds: 2, runs: 1, rejected: [{ id: fork.id }] });
    expect(await merge([source], { db: target })).toMatchObject({ bounds: 0, runs: 0 });
    expect(await bounds({ db: target })).toContainEqual(best);
    expect(await runs({ db: target })).toMatchObject([{ kind: 'bound', best: { id: best.id } }]);
  });

  it('show in policies, check and the report, with the gap to the best policy', async () => {
    expect((await cliHere('policies')).stdout).toMatch(
      /3 +1\.280776 .*sqrt17.* 1\.482.*sleepy.*0\.2012\s+4 .*29999\/20000.*0\.2192\n.*1\/O\(m\^2\)/,
    );
    const { theorems, gaps } = await check({ threshold: '5/4', machines: 3, candidates: 100, workers: 1, db: newDb() });
    expect(theorems).toMatchObject([{ machines: 3, staysBelow: false, bound: three.ratio }]);
    expect(gaps).toMatchObject([{ lower: three.ratio, upper: { exact: '741/500' } }]);
    expect(await report({ db })).toMatch(new RegExp(`0\\.2012.*${three.id}.*Case 3`, 's'));
  });
});

describe('the theorem', () => {
  it('tells each case with its reason', async () => {
    const text = await exportFinding(fork, { format: 'markdown' });
    expect(text).toContain(
      '**Case 5.** The policy kills b and starts c at once, which leaves c[55] and b. Let move 4 pass.',
    );
    expect(text).toContain('completes 2 of e[35], b[35] and f, and ends no earlier than 107 + e[35] + f = 187 ≥ D6.');
  });

  it('is not written for a ratio that the adversary does not force', async () => {
    const raised = { ...fork, ratio: { exact: '5/4', value: 1.25 } };
    await expect(exportFinding(raised, { format: 'latex' })).rejects.toThrow('does not force 5/4');
  });
});

describeWith('pdflatex', succeeds('pdflatex', '--version'), 'the theorem in LaTeX', () => {
  it.each([
    ['latex', ['[1', '[2']],
    ['tikz', ['[1']],
  ])('fits as %s on the pages %j', async (format, pages) => {
    const file = fileWith('x.tex', await exportFinding(three, { format, standalone: true }));
    const log = execFileSync('pdflatex', ['-halt-on-error', '-draftmode', file], {
      cwd: dirname(file),
      encoding: 'utf8',
    });
    expect(log.match(/\[\d+|Overfull/g)).toEqual(pages);
  });
});
