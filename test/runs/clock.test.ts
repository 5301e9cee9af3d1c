import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { Clock, STOPPED } from '#src/runs/engine/clock.js';

describe('a run past its budget', () => {
  it.each([
    [2, 'step', STOPPED],
    [2, 'needed', 'done'],
    [30, 'needed', STOPPED],
    [30, 'stuck', 'done'],
    [600, 'stuck', STOPPED],
  ])('by %i s, with a late result of the kind %s, gives %s', async (late, kind, expected) => {
    expect(await new Clock(3 + late, 3).whileWorking(sleep(50, 'done'), kind)).toBe(expected);
  });

  it('does not wait for the watchdog after a signal', async () => {
    expect(await new Clock(4, 3, AbortSignal.abort()).whileWorking(sleep(50, 'done'), 'stuck')).toBe(STOPPED);
  });
});
