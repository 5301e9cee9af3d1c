import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { exportFinding, prove } from '#src/index.js';
import { cliHere, cliJson, newDb, ROOT } from '../helpers.js';

const db = newDb();
const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const { version } = JSON.parse(read('package.json'));
const proof = await prove({ machines: 2, maxJobs: 4, workers: 1, db });
const FILE = join(ROOT, 'examples/restart-if-late.ts');

it('states the rule, every supremum, the version and the limit on jobs', async () => {
  const text = await exportFinding(proof, { format: 'markdown' });
  for (const { jobs, limit } of proof.suprema) expect(text).toContain(`| ${jobs} | ${limit.exact} `);
  for (const words of ['replaces the smallest running job', `Version ${version} `, 'covers at most 4 jobs'])
    expect(text).toContain(words);
});

it.each([
  { params: { beta: 'sqrt(2)-1' }, machines: 3 },
  { policy: FILE, params: { rho: '5/4' } },
])('gives a command that a shell turns into the same proof, for %j', async (options) => {
  const own = await prove({ machines: 2, maxJobs: 3, workers: 1, db, ...options });
  const text = await exportFinding(own, { format: 'markdown', policy: options.policy });
  if (options.policy) expect(text).toContain('It describes itself so');
  const command = /^ {4}adversary (.*)/m.exec(text)[1];
  const words = execFileSync('sh', ['-c', `printf '%s\\n' ${command}`], { encoding: 'utf8' })
    .trim()
    .split('\n');
  const again = await cliJson(words.map((word) => (word === 'FILE' ? FILE : word)));
  expect([again.id, again.suprema.map(({ limit }) => limit)]).toEqual([own.id, own.suprema.map(({ limit }) => limit)]);
});

it('acts on every flag, or says what it did instead', async () => {
  const exported = (flags) => cliHere(`export ${proof.id} --format markdown ${flags} --db ${db}`);
  const { stdout } = await exported('--whole');
  expect(stdout).toContain('at most 4 jobs');
  expect(
    stdout
      .match(/^\| J\d.*/gm)
      .join()
      .replace(/\(.*?\)ξ|<!--.*/g, ''),
  ).not.toContain('/');
  for (const flag of ['--formula', '--give-up 0.01'])
    expect(await exported(flag)).toMatchObject({
      stdout: expect.stringMatching(/competitive ratio of .* is at least/),
      stderr: expect.stringContaining('worst instance alone'),
    });
  expect((await exported('--width 300pt')).stderr).toContain('no effect');
  expect((await exported('--no-lemma')).code).toBe(2);
  expect((await exported(`--policy ${FILE}`)).stderr).toContain(`is not the policy of proof ${proof.id}`);
});

it('can be cited in the version that it names', () => {
  expect(read('CITATION.cff')).toContain(`\nversion: ${version}\n`);
});
