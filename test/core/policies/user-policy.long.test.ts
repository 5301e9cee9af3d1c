import { describe, expect, it } from 'vitest';
import { cli, fileWith, newDb } from '../../helpers.js';
import { expectHuntToFail, REAL_PROCESS, replacing } from './misbehaving.js';

describe('a misbehaving policy', () => {
  it('that loops forever ends a hunt with one message and the instance', () =>
    expectHuntToFail('while (j === 4);', /loop forever/));

  it('that starts to loop just before the time is up is still named', async () => {
    const policy = fileWith('rule.js', `const real = ${REAL_PROCESS};\n${replacing('while (real.uptime() > 2.5);')}`);
    expect(await cli(['hunt', '--policy', policy, '--time', '3s', '--db', newDb()])).toMatchObject({
      code: 3,
      stderr: expect.stringContaining('loop forever'),
    });
  });
});
