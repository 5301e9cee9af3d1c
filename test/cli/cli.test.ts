import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { buildProgram } from '#src/cli/program.js';
import { parseCount, parseMachineList, parseSeconds } from '#src/cli/values.js';
import * as library from '#src/index.js';
import { cli, cliHere, cliJson, newFolder, ROOT } from '../helpers.js';

const EXAMPLE = join(ROOT, 'examples/three-jobs.json');

describe('the command line', () => {
  it('takes a finding from a hunt to a paper and back', async () => {
    const cwd = newFolder();
    const { run, best, candidates } = await cliJson('hunt --seed 1 --candidates 100k', { cwd });
    expect([run, best.limit.exact, candidates]).toEqual([1, '4/3', 100_000]);
    expect((await cliJson('list', { cwd }))[0]).toEqual(best);
    expect(await cliJson(`show ${best.id.slice(0, 6)}`, { cwd })).toEqual(best);
    expect((await cliJson(`sharpen ${best.id}`, { cwd })).limit).toEqual(best.limit);
    expect(await cliJson('runs', { cwd })).toMatchObject([
      { id: 1, seed: '1', status: 'finished', best: { id: best.id } },
    ]);
    expect((await cliHere(`export ${best.id} -o out/best.json`, { cwd })).code).toBe(0);
    expect((await cliJson('verify out/best.json', { cwd })).ok).toBe(true);
    expect((await cliHere(`export ${best.id} -o results/hunts.db`, { cwd })).stderr).toContain('not overwritten');
  });

  it('shows the ratio beside its bound, the jobs, and killed work', async () => {
    expect((await cli(['eval', EXAMPLE])).stdout).toMatch(
      /^ALG\/OPT is 4\/3.*\nThe proven upper bound is 69\/50[\s\S]*J1, J2 +0 +1\/2[\s\S]*ALG M1[\s\S]*OPT M1/,
    );
    expect((await cliHere(['eval', EXAMPLE, '--param', 'alpha=1/2'])).stdout).toMatch(/\[J1x+\]\[J3=+\]/);
  });

  it('makes no files when it only looks', async () => {
    const cwd = newFolder();
    expect([await cliJson('list', { cwd }), await cliJson('runs', { cwd })]).toEqual([[], []]);
    expect(await cliJson('policies', { cwd })).toHaveLength(6);
    expect(await cliJson('catalog', { cwd })).toHaveLength(8);
    expect(Object.keys(await cliJson(['opt', EXAMPLE], { cwd }))).toEqual([
      'opt',
      'lowerBound',
      'optProven',
      'optSchedule',
    ]);
    expect(readdirSync(cwd)).toEqual([]);
  });

  it.each([
    ['hunt --policy lptt', /unknown policy "lptt"; choose lpt, lpt-restart/],
    ['list --policy lptt', /unknown policy/],
    ['hunt --policy ./missing.ts', /missing.ts: there is no such file/],
    ['hunt --param gamma=1', /no parameter "gamma"; its parameters are alpha, beta/],
    ['hunt --policy lpt --param __proto__=1', /takes no parameters/],
    ['hunt --policy candidate-1 --param rho=1', /rho.*out of range; it must be > 0 and < 1/],
    ['hunt --param alpha', /NAME=VALUE/],
    ['hunt --param alpha=x', /alpha.*cannot read "x"/],
    ['hunt -m 0', /machines must be a whole number from 1/],
    ['hunt --time soon', /30s, 5m/],
    ['hunt --time 0', /more than 0/],
    ['hunt --workers 0', /workers must be/],
    ['hunt --scoring fast', /screened, exact/],
    ['hunt --redis http://localhost', /redis:\/\//],
    ['check', /--threshold/],
    ['sweep --grid alpha=0:1:0', /step must be more than 0/],
    ['sweep --grid alpha=0:1:1e-9', /limit of 5000/],
    ['sweep --grid alpha=0,1 --param alpha=1', /given twice/],
    ['sweep --policy sleepy --grid alpha=0:2:1', /out of range/],
    ['catalog candidate-9', /choose lpt-tight/],
    ['show abc', /no database/],
    ['export abc --format pdf', /choose json, csv/],
    ['eval missing.json', /missing.json: there is no such file/],
    ['frobnicate', /unknown command/],
  ])('exits 2 with one message for: %s', async (command, cause) => {
    const { code, stdout, stderr } = await cliHere(command, { cwd: newFolder() });
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(cause);
    expect(stderr.trim().split('\n')).toHaveLength(1);
  });

  it('reads times, counts and machine lists', () => {
    expect(['10', '500ms', '1.5m', '1h30m'].map(parseSeconds)).toEqual([10, 0.5, 90, 5400]);
    expect(['12', '2e6', '1.1M', '3_000k'].map(parseCount)).toEqual([12, 2e6, 1.1e6, 3e6]);
    expect(parseMachineList('2..4,8')).toEqual([2, 3, 4, 8]);
  });

  it('has examples in the help of each command, and each command and flag in the manual', async () => {
    const manual = readFileSync(join(ROOT, 'docs/reference/commands.md'), 'utf8');
    for (const command of (await buildProgram()).commands) {
      let help = '';
      command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
      expect(help).toContain(`Examples:\n  adversary ${command.name()}`);
      for (const name of [`\`${command.name()}`, ...command.options.map((option) => option.long)])
        expect(manual).toContain(name);
    }
  });
});

it('exports the names that programs rely on, and no more', () => {
  const names =
    'InputError PolicyError RunError adversaries bound bounds catalog check compare construct constructAll duel evaluate explain exportFinding formula gaps heatMap hunt init list merge optimum policies proofs prove report resume runs sharpen show showRun simplify sweep tune verify worker writeCertificate';
  expect(Object.keys(library).sort()).toEqual(names.split(' '));
});

it.each(['redis://:secret@127.0.0.1:1', 'redis://127.0.0.1:1?Password=secret'])(
  'hides the password of %s after a mistyped flag',
  async (url) => {
    const { code, stderr } = await cliHere(`hunt --rediss=${url}`);
    expect([code, stderr.includes('***'), stderr.includes('secret')]).toEqual([2, true, false]);
  },
);
