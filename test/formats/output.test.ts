import { existsSync, lstatSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { writeOutput } from '#src/formats/text/file.js';
import { evaluate } from '#src/index.js';
import { cliHere, fileWith, newDb, newFolder, THREE_JOBS } from '../helpers.js';

const db = newDb();
const { id } = await evaluate(THREE_JOBS, { save: true, db });

it.each([
  [`export ${id} -o x.pdf`, /formats are json, csv, latex/],
  [`export ${id} -o x.html`, /formats are json, csv, latex/],
  [`export ${id} --format svg -o x.PNG`, /text, not \.PNG/],
  ['report -o x.pdf', /text, not \.pdf/],
])('writes no file that its name would belie: %s', async (command, cause) => {
  const cwd = newFolder();
  expect(await cliHere(`${command} --db ${db}`, { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(cause),
  });
  expect(existsSync(join(cwd, command.split(' ').at(-1)))).toBe(false);
});

it('takes the format from an extension in any case', async () => {
  const file = join(newFolder(), 'PROOF.TEX');
  await cliHere(`export ${id} -o ${file} --db ${db}`);
  expect(readFileSync(file, 'utf8')).toContain('\\begin{proposition}');
});

it.each([true, false])('writes through a chain of links, whose target exists: %s', (exists) => {
  const folder = newFolder();
  if (exists) fileWith('target.txt', 'old', folder);
  symlinkSync('target.txt', join(folder, 'inner'));
  const outer = join(newFolder(), 'outer');
  symlinkSync(join(folder, 'inner'), outer);
  writeOutput(outer, 'new');
  expect([readFileSync(join(folder, 'target.txt'), 'utf8'), lstatSync(outer).isSymbolicLink()]).toEqual(['new', true]);
});
