import { expect } from 'vitest';
import { evaluate, list, runs } from '#src/index.js';
import { cliHere, fileWith, newDb, THREE_JOBS } from '../../helpers.js';

// The checks are no security boundary, which lets these tests crash a thread or read the clock.
export const REAL_PROCESS = "(() => {})['constructor'.trim()]('return process')()";
export const replacing = (body) => `let calls = 0;\nexport default { replace(shop, j) {\n${body}\n} };`;

export async function expectHuntToFail(body, cause) {
  const db = newDb();
  const kept = await evaluate(THREE_JOBS, { save: true, db });
  const policy = fileWith('rule.ts', replacing(body));
  const { code, stderr } = await cliHere(['hunt', '--policy', policy, '--time', '60s', '--db', db]);
  expect(code).toBe(3);
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/^\s+at /m);
  await expect(evaluate(/saved in (\S+);/.exec(stderr)[1], { policy })).rejects.toThrow(cause);
  expect((await list({ db })).map(({ id }) => id)).toContain(kept.id);
  expect((await runs({ db }))[0].status).toBe('failed');
}
