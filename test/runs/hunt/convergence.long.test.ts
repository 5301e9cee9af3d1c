import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { plateauText } from '#src/cli/hunt-text.js';
import { evaluate, hunt } from '#src/index.js';
import { newDb, ROOT } from '../../helpers.js';

describe('the signal of convergence', () => {
  it('names a plateau with the best certified case off it, and does not call a short hunt there settled', async () => {
    const [db, policy] = [newDb(), join(ROOT, 'examples/restart-if-late.ts')];
    const { best, convergence } = await hunt({ policy, cold: true, candidates: 6e5, seed: 1, workers: 1, db });
    expect([best.limit.exact, convergence.settled]).toEqual(['41/32', false]);
    const { instance, ratio } = convergence.plateau.nearest;
    expect((await evaluate(instance, { policy })).ratio).toEqual(ratio);
    expect(ratio.value).toBeLessThan(41 / 32);
    expect(ratio.value).toBeGreaterThan(1.26);
    expect(plateauText(convergence)).toContain('hunt for longer before you rely on it. The best case below it has 1.2');
  });
});
