import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { verify } from '#src/index.js';
import { ROOT } from '../../helpers.js';

it('verifies every bound in results/', async () => {
  const folder = join(ROOT, 'results/bounds');
  const { results } = await verify(readdirSync(folder).map((file) => join(folder, file)));
  expect(results.length).toBeGreaterThan(4);
  expect(results.filter(({ ok }) => !ok)).toEqual([]);
});
