import { expect, it } from 'vitest';
import { fileWith, launch, MAIN } from '../helpers.js';

it.each(
  Object.entries({
    CSV: () => `r,p\r\n${'0,1\r\n'.repeat(12e6)}`,
    JSON: () => `[${'[0,1],'.repeat(1e7)}]`,
    p_cmax: () => `p p_cmax 5 2\n${'1 '.repeat(3e7)}`,
    notation: () => '(0,1);'.repeat(1e7),
    'a table on its side': () => `r${',0'.repeat(15e6)}\np${',1'.repeat(15e6)}`,
  }),
)('refuses millions of jobs in %s within a small heap', async (_, content) => {
  const words = ['--max-old-space-size=512', MAIN, 'opt', fileWith('large', content()), '-m', 2];
  expect(await launch(process.execPath, words).ended).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('limit of 100000 jobs'),
  });
});
