import fc from 'fast-check';
import { expect, it } from 'vitest';
import { explanationText } from '#src/cli/explain-text.js';
import { findingText } from '#src/cli/found-text.js';
import { pageText } from '#src/cli/page.js';
import { certify } from '#src/core/findings/certify.js';
import { instanceToJson, parseInstance } from '#src/core/model/instance.js';
import { parseInstanceText } from '#src/formats/read/instances/instance-file.js';
import { instanceText } from '#src/formats/text/finding-text.js';
import { construct, explain, exportFinding, prove, sharpen } from '#src/index.js';
import { cliHere, instances, newDb, policies, targetOf } from '../helpers.js';
import { wideFindings } from './latex.js';

const db = newDb();
const read = (text, options) => instanceToJson(parseInstanceText(text, options).instance);
const NEXT = { purpose: 'to see why', command: 'explain 3fa9c2 -m 3 --param a=1' };
const TABLES = {
  narrow: /^ {2}jobs +release.*?\n\n/ms,
  terminal: /^ {2}jobs +release.*?\n\n/ms,
  explanation: /^ {2}jobs +release.*?\n\n/ms,
  markdown: /^\|.*?\n\n/ms,
  latex: /\\begin\{tabular\}.*\\end\{tabular\}/s,
};

async function textsOf(finding) {
  const texts = {
    terminal: findingText(finding, { width: 100 }, NEXT),
    narrow: findingText(finding, { width: 40 }, NEXT),
    verbose: findingText(finding, { width: 60, verbose: true }, NEXT),
    withoutChart: pageText(
      { width: 60 },
      { answer: [], body: [instanceText(finding, { width: 60 }, 'jobs')], next: NEXT },
    ),
    explanation: explanationText(await explain(finding), { width: 60, verbose: true }, NEXT),
  };
  for (const format of ['markdown', 'latex', 'csv', 'json']) texts[format] = await exportFinding(finding, { format });
  texts.standalone = await exportFinding(finding, { format: 'latex', standalone: true });
  return texts;
}

async function expectReadBack(finding) {
  const { instance } = finding;
  for (const [format, text] of Object.entries(await textsOf(finding))) {
    expect(read(text), text).toEqual(instance);
    const table = TABLES[format]?.exec(text)[0];
    // Version 0.2.0 wrote no value for ξ beside the table.
    const older = parseInstanceText(text.replace(/ +(\(|<!-- |% )at (ξ|\\xi) = .*/, ''));
    const notes = older.notes.filter((note) => !/^(the text on lines|line \d+:) .* went unused/.test(note));
    if (notes.length === 0) expect(instanceToJson(older.instance)).toEqual(instance);
    else
      expect([older.instance.jobs.length, notes]).toEqual([instance.jobs.length, [expect.stringMatching(/^ξ has no/)]]);
    if (!table) continue;
    expect(read(table, { machines: instance.machines }), table).toEqual(instance);
    if (!table.includes('center'))
      expect(parseInstanceText(table, { machines: instance.machines }).notes, table).toEqual([]);
  }
}

const SPELLINGS = ['N/6', 'N', 'N*sqrt(2)', 'N*(3-sqrt(5))/2', 'N*1234', 'N/(1+sqrt(2)+sqrt(5))'];
const grouped = fc
  .tuple(
    instances({ maxJobs: 5, spell: (value) => SPELLINGS[value % SPELLINGS.length].replace('N', value) }),
    fc.infiniteStream(fc.integer({ min: 1, max: 4 })),
  )
  .map(([{ machines, jobs }, copies]) => ({
    machines,
    jobs: jobs.flatMap((job) => new Array(copies.next().value).fill(job)),
  }));

it('reads back random findings from every text format, whole or just the table', () =>
  fc.assert(
    fc.asyncProperty(grouped, policies, (instance, { policy, params }) =>
      expectReadBack(certify(targetOf(policy, params), parseInstance(instance), 'test', { steps: 200 })),
    ),
    { numRuns: 25 },
  ));

it('reads back random families as their certified members', async () => {
  let families = 0;
  await fc.assert(
    fc.asyncProperty(instances({ maxJobs: 3, maxMachines: 3 }), policies, async ({ machines, jobs }, policy) => {
      // A long job just after the machines have filled is a trap for most policies.
      const trap = [...new Array(machines).fill({ release: 0, size: 3 }), { release: 1, size: 5 }, ...jobs];
      const finding = await sharpen({ machines, jobs: trap }, { ...policy, db });
      if (finding.family) families++;
      await expectReadBack(finding);
    }),
    { numRuns: 20 },
  );
  expect(families).toBeGreaterThan(3);
});

it('reads back a table that LaTeX cuts into several, and refuses one that the terminal cuts short', async () => {
  await expectReadBack(await construct('candidate-3', { machines: 12, db }));
  const long = await construct('candidate-3', { machines: 31, db });
  expect(() => read(findingText(long, { width: 100 }))).toThrow(/jobs are left out/);
  expect(read(findingText(long, { width: 100, verbose: true }))).toEqual(long.instance);
});

it('reads back long numbers, whether they are wrapped, named beneath the table or in a float', async () => {
  for (const finding of await wideFindings()) {
    for (const format of ['latex', 'markdown']) {
      const text = await exportFinding(finding, { format });
      expect(read(text), text).toEqual(finding.instance);
      expect(read(TABLES[format].exec(text)[0], { machines: 2 })).toEqual(finding.instance);
    }
  }
});

it.each(['latex', 'markdown'])('reads a proof in %s as its tight instance, and not its suprema', async (format) => {
  const proof = await prove({ machines: 2, maxJobs: 4, workers: 1, db });
  const text = await exportFinding(proof, { format });
  expect(read(text)).toEqual(proof.witnesses.find(({ id }) => id === proof.suprema[3].finding).instance);
  expect(() => read(text.slice(0, text.indexOf('That no instance')))).toThrow(
    /cannot find both columns among .*suprem/i,
  );
});

it('refuses two findings in a file, and one that lost a row', async () => {
  const { terminal, markdown, latex } = await textsOf(await construct('lpt-tight', { db }));
  for (const text of [terminal, markdown, latex]) {
    expect(() => read(`${text}\n${text}`)).toThrow(/a second instance/);
    expect(() => read(text.replace(/^[ |$]*J_?\{?1\b.*\n/m, ''))).toThrow(/announces/);
  }
});

it.each([
  'hunt -m 2 --candidates 2000 --workers 1',
  'check -m 2 --threshold 1.6 --max-jobs 3 --candidates 2000 --workers 1',
  'check -m 2..4 --threshold 1.6 --candidates 6000 --workers 1',
  'check -m 2..3 --threshold 1.6 --candidates 2000 --workers 1 --verbose',
  'prove -m 2 --max-jobs 3 --workers 1',
])('reads back all that "%s" prints', async (command) => {
  const { stdout, stderr } = await cliHere(`${command} --db ${db}`);
  const [, id] = /^Finding (\w+)/m.exec(stdout) ?? expect.fail(stderr);
  const shown = await cliHere(`show ${id} --json --db ${db}`);
  expect(read(stderr + stdout)).toEqual(JSON.parse(shown.stdout).instance);
});
