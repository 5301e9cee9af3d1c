import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { certify } from '#src/core/findings/certify.js';
import { runEpoch } from '#src/engines/instance-search/epoch.js';
import { instanceOf } from '#src/engines/instance-search/genome.js';
import { MOST_STONES, STYLES, Stones } from '#src/engines/instance-search/stones.js';
import { policies, targetOf } from '../../helpers.js';

const epoch = { machines: 2, maxJobs: 7, scoring: 'screened', members: [], visitors: [], work: 2e7, candidates: 1e9 };
const stone = fc.record({
  behaviour: fc.nat(400),
  ratio: fc.nat(500).map((step) => 1.3 + step / 1e4),
  children: fc.nat(9),
});

describe('the stepping stones', () => {
  it('are the best of each behaviour within the window, however they arrive', () => {
    fc.assert(
      fc.property(fc.array(stone, { minLength: 1, maxLength: 900, size: 'max' }), (offered) => {
        const [style] = STYLES;
        const best = new Map();
        for (const { behaviour, ratio } of offered) best.set(behaviour, Math.max(ratio, best.get(behaviour) ?? 0));
        const ranked = [...best.values()].sort((a, b) => b - a);
        const isInside = (ratio) => ratio > ranked[0] - style.window + 1e-9;
        const { list } = new Stones(style).merge(offered);
        expect(list.map(({ ratio }) => ratio).filter(isInside)).toEqual(ranked.filter(isInside).slice(0, MOST_STONES));
        expect(new Set(list.map(({ behaviour }) => behaviour)).size).toBe(list.length);
        expect(list.length).toBeLessThanOrEqual(MOST_STONES);
      }),
      { numRuns: 30 },
    );
  });

  it('stay within the space, claim no more than their exact ratio, and depend on the seed alone', async () => {
    await fc.assert(
      fc.asyncProperty(policies, fc.nat(STYLES.length - 1), fc.nat(), async ({ policy, params }, style, seed) => {
        const target = targetOf(policy, params);
        const input = { ...epoch, style, stoneShare: 0.8, seed: String(seed) };
        const { stones, members } = await runEpoch(target, input);
        expect(await runEpoch(target, input)).toMatchObject({ stones, members });
        expect(stones.some(({ children }) => children > 0)).toBe(true);
        for (const kept of stones.slice(0, 10)) {
          expect([kept.machines, kept.size.length <= 7]).toEqual([2, true]);
          expect(kept.ratio).toBeLessThan(certify(target, instanceOf(kept), 'test').ratio.value + 1e-9);
        }
      }),
      { numRuns: 6 },
    );
  });
});
