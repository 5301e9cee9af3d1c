// What every command prints: its answer first, one next step last, and nothing wider than the screen.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { checkText } from '#src/cli/check-text.js';
import { formulaText } from '#src/cli/formula-text.js';
import { huntText } from '#src/cli/hunt-text.js';
import { widthOf } from '#src/cli/output.js';
import { buildProgram } from '#src/cli/program.js';
import { instanceToJson } from '#src/core/model/instance.js';
import { parseInstanceText } from '#src/formats/read/instances/instance-file.js';
import { columns } from '#src/formats/text/columns.js';
import { wrap } from '#src/formats/text/wrap.js';
import { check, construct, evaluate, formula } from '#src/index.js';
import { cliHere, newDb, newFolder, ROOT } from '../helpers.js';

const FILES = {
  'trap.json': join(ROOT, 'results/lpt-restart-m2.json'),
  'long.json': join(ROOT, 'results/lpt-restart-tuned-m2.json'),
};
const [trap, long] = Object.values(FILES).map((file) => JSON.parse(readFileSync(file, 'utf8')));

const SMALL = '--max-jobs 3 --seed 1 --candidates 3k';
const RATIO = /^ALG\/OPT (is|tends to)\s/;
const JOBS = /^ {2}jobs? +release +size$/m;
const NO_STEP = ['verify', 'export', 'report'];

/** In an order in which each finds what it needs in the database: the command, its answer, and what follows that. */
const PAGES = [
  ['list', /^No findings match/],
  ['hunt -m 4 --max-jobs 10 --seed 1 --candidates 3k', /^Worst found: .*has\snot\ssettled/s, JOBS],
  ['resume 1 --candidates 1k', /^Worst found/, JOBS],
  [`check --threshold 1.3 ${SMALL}`, /^REFUTED/, JOBS],
  ['check --threshold 3/2 -m 2..4 --seed 1 --candidates 3k', /^NOT REFUTED.*evidence,\snot\sproof/s, JOBS],
  ['prove --max-jobs 3', /^Proof \w+: among instances of at most 3 jobs/, JOBS],
  [`sweep --grid alpha=0.05:0.6:0.05 --threshold 1.4 ${SMALL}`, /^Looks best/, /^Worst ratio found/m],
  [`tune --range alpha=0.1:0.4 ${SMALL}`, /^Looks best/, JOBS],
  [`compare lpt sleepy ${SMALL}`, /^Looks best/, /^1 +sleepy/m],
  ['bound sqrt17 -m 4', /^Bound \w+: on 4 machines/, /^ {2}move +after/m],
  ['duel', RATIO, JOBS],
  ['eval long.json', RATIO, JOBS],
  ['opt long.json', /^OPT is 1, proven/, /^OPT M1/m],
  ['sharpen trap.json', RATIO, JOBS],
  ['simplify trap.json', RATIO, JOBS],
  ['explain long.json', RATIO, JOBS],
  ['formula trap.json', /^The competitive ratio is at least/, JOBS],
  ['catalog', /^8 instances/, /^lpt-tight/m],
  ['catalog lpt-tight -m 20', RATIO, JOBS],
  [`show ${trap.id}`, RATIO, JOBS],
  ['list', /^\d+ findings/, /^id +ratio/m],
  ['runs', /^\d+ runs/, /^run +kind/m],
  ['policies', /^6 policies/, /^lpt-restart$/m],
  ['init my-rule.ts', /^Wrote my-rule.ts/],
  ['verify trap.json', /^1 of 1 verified/],
  ['merge results/hunts.db --db all.db', /^New findings: \d+/],
  [`export ${trap.id} -o trap.tex`, /^Wrote trap.tex/],
  ['report -o map.svg', /^Wrote map.svg/],
];

const linesOf = (text) => text.trimEnd().split('\n');
/** Only a command to copy may stick out, and then it has a line of its own. */
const tooWide = (text, width) => linesOf(text).filter((line) => line.length > width && !/^ {2}adversary /.test(line));

afterEach(() => vi.unstubAllEnvs());

describe.each([
  [100, ''],
  [60, ' --verbose'],
])('on %i columns%s', (width, flag) => {
  const run = (command) => {
    vi.stubEnv('COLUMNS', width === 100 ? '' : String(width));
    return cliHere(command, { cwd: folder });
  };
  const folder = newFolder();
  for (const name of Object.keys(FILES)) copyFileSync(FILES[name], join(folder, name));

  it.each(PAGES)('%s', async (command, answer, subject = undefined) => {
    const { code, stdout, stderr } = await run(command + flag);
    expect(code, stderr).toBe(stdout.startsWith('REFUTED') ? 1 : 0);
    expect(tooWide(stderr + stdout, width)).toEqual([]);
    const [first, ...rest] = stdout.trimEnd().split('\n\n');
    expect(first).toMatch(answer);
    if (subject instanceof RegExp) expect(rest.slice(0, -1).join('\n')).toMatch(subject);
    if (NO_STEP.includes(command.split(' ')[0])) return;
    expect(stdout.match(/\badversary (?=[a-z]+( -|$| \S*[\d.-]))/gm)).toHaveLength(1);
    const [, step] = /^Next, [^:]+:\s+adversary (.*)$/.exec(rest.at(-1));
    if (!flag && /^(explain|export|show|eval|list|catalog) /.test(step)) expect((await run(step)).code, step).toBe(0);
  });

  it('wraps every help text, and errors', async () => {
    const names = (await buildProgram()).commands.map((command) => command.name());
    const errors = [`hunt --policy ${'x'.repeat(30)}`, 'check -m many --threshold 1', 'export a -o x.pdf'];
    for (const command of ['--help', ...names.map((name) => `${name} --help`), ...errors]) {
      const { stdout, stderr } = await run(command);
      expect(linesOf(stdout + stderr).length).toBeGreaterThan(1);
      expect(tooWide(stdout + stderr, width)).toEqual([]);
      if (width === 100) expect(stdout).not.toMatch(/.{101}/);
    }
  });
});

it('writes a shared denominator once, and wraps long formulas', async () => {
  const result = await formula(join(ROOT, 'results/lpt-restart-0.23-0.2-m2.json'));
  const text = formulaText(result, { width: 60 }, { purpose: 'for a paper', command: 'export' });
  expect(tooWide(text, 60)).toEqual([]);
  const [, top, bottom] = /J1 +0 +(\(.*?\))\/D .*where D = (.*?)\n\n/s.exec(text);
  expect(`${top}/(${bottom})`.replace(/\s+/g, ' ')).toBe(result.jobs[0].size.base);
});

it('has a page above for each command that ends by itself', async () => {
  const names = (await buildProgram()).commands.map((command) => command.name());
  const tried = PAGES.map(([command]) => command.split(' ')[0]);
  expect(names.filter((name) => ![...tried, 'worker', 'explore'].includes(name))).toEqual([]);
});

describe('hunt and check', async () => {
  const checked = (machines) =>
    check({ threshold: '3/2', machines, candidates: 10_000, seed: 1, workers: 1, db: newDb() });
  const [one, several] = [await checked(4), await checked([2, 3, 4, 5, 6])];
  const jobs = [...long.instance.jobs, ...['1/7', '1/8', '1/9'].map((size) => ({ release: '1/3', size }))];
  const ten = await evaluate({ machines: 4, jobs }, { params: { alpha: '1/200', beta: 'sqrt(2)-1' } });
  const plain = await evaluate({ machines: 4, jobs: jobs.map((_, job) => ({ release: job, size: `${job + 9}/2` })) });
  const forty = await construct('candidate-3', { machines: 20, db: newDb() });
  const convergence = { ...one.convergence, settled: false, plateau: { nearest: trap } };
  const worseStored = { id: trap.id, machines: 4, jobs: 12, ratio: one.threshold };
  const many = { ...several, searched: new Array(6).fill(several.searched).flat() };
  const worst = { best: ten, convergence, worseStored };

  it.each([
    ['a hunt of ten jobs', huntText, { ...one, best: ten }, /upper bound/],
    ['a hunt of ten jobs with short numbers', huntText, { ...one, best: plain }, /ALG M1/],
    ['a hunt on a plateau', huntText, { ...one, ...worst }, /not\ssettled.*plateau.*1\.333333/s],
    ['a check on a plateau', checkText, { ...one, ...worst }, /CLAIM.*not\ssettled.*plateau.*1\.333333/s],
    ['a check of five counts', checkText, { ...several, best: plain }, /machines +2 +3 +4 +5 +6/],
    ['the same on a plateau', checkText, { ...several, ...worst }, /not\ssettled.*plateau.*1\.333333/s],
    ['a check of thirty counts', checkText, { ...many, best: ten }, /^NOT REFUTED/],
    ['a refuted check', checkText, { ...several, best: ten, verdict: 'refuted' }, /^REFUTED/],
  ])('leave three lines of 32 for progress, and read back: %s', (_, textOf, result, kept) => {
    const text = textOf(result, { width: 100 });
    expect(linesOf(text).length, text).toBeLessThanOrEqual(29);
    expect(text).not.toMatch(/^(?! *adversary ).{101}/m);
    expect(text).toMatch(kept);
    expect(instanceToJson(parseInstanceText(text).instance)).toEqual(result.best.instance);
  });

  it('leave a long table to `show` in a check, whose text then passes for no instance', () => {
    const text = checkText({ ...several, best: forty }, { width: 100 });
    expect(linesOf(text).length).toBeLessThanOrEqual(29);
    expect(text).toMatch(new RegExp(`adversary show ${forty.id}$`));
    expect(() => parseInstanceText(text)).toThrow();
    expect(parseInstanceText(huntText({ ...one, best: forty }, { width: 100 })).instance.jobs).toHaveLength(41);
  });

  it.each([
    [16, true],
    [40, true],
    [40, false],
  ])('keep the answer of a hunt on %i machines in view (on a terminal: %s)', async (machines, isWatched) => {
    const best = await construct('ramp', { machines, db: newDb() });
    const text = huntText({ ...one, best }, { width: 100, isWatched, db: 'my.db' });
    expect(linesOf(text).length, text).toBeLessThanOrEqual(29);
    expect(text).toContain(`adversary show ${best.id} --db my.db\n`);
    expect(() => parseInstanceText(text)).toThrow();
  });
});

it.each([
  ['', { isTTY: true, columns: 72 }, 72],
  ['', { isTTY: true, columns: 200 }, 100],
  ['', { isTTY: true, columns: 0 }, 100],
  ['wide', {}, 100],
  ['150', {}, 150],
])('takes the width from COLUMNS=%s and %o', (variable, stream, width) => {
  vi.stubEnv('COLUMNS', variable);
  expect(widthOf(stream)).toBe(width);
});

it('wraps text and tables without losing a word, or breaking a number or a command', () => {
  const WHOLE = ['7/59 + ξ', '1/2 - (283/1250)ξ', '2.5 s', '"adversary sharpen 3fa9c2 --time T"', '(5-sqrt(5))/2'];
  const sentence = fc.array(fc.constantFrom(...WHOLE, 'a', 'ratio', 'x = 1'), { minLength: 1, maxLength: 20 });
  const words = (text) => text.trim().split(/\s+/);
  fc.assert(
    fc.property(sentence, sentence, fc.integer({ min: 40, max: 100 }), (parts, others, width) => {
      const text = parts.join(' ');
      const wrapped = wrap(text, width, '  ');
      expect(words(wrapped)).toEqual(words(text));
      expect(tooWide(wrapped, width)).toEqual([]);
      for (const whole of WHOLE) expect(wrapped.split(whole).length).toBe(text.split(whole).length);
      const table = columns([['#', text, others.join(' ')]], width);
      expect(tooWide(table, width)).toEqual([]);
      expect(words(table.replaceAll('#', '')).sort()).toEqual(words(`${text} ${others.join(' ')}`).sort());
    }),
  );
});
