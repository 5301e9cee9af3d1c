import { describe, expect, it } from 'vitest';
import { Random } from '#src/core/random.js';
import { NewPatterns } from '#src/engines/instance-search/new-patterns.js';

const run = { losses: 3, patterns: [11, 22, 33, 44], arrivals: [3, 5, 6, 8] };
const random = new Random().reseed('patterns');

describe('new patterns', () => {
  it('cut a run after the first loss that no real stone has', () => {
    const patterns = new NewPatterns([{ pattern: 11 }, { pattern: 22, isEased: true }], 40);
    expect(patterns.takeFrom(run, random)).toBe(5);
    patterns.note({ pattern: 22 });
    expect(patterns.takeFrom(run, random)).toBe(6);
    patterns.note({ pattern: 33 });
    expect(patterns.takeFrom(run, random)).toBeUndefined();
  });

  it('try one that never becomes a stone less and less often, and nothing that follows it', () => {
    const patterns = new NewPatterns([], 10);
    const cutsIn = (runs) => Array.from({ length: runs }, () => patterns.takeFrom(run, random)).filter(Boolean);
    const [early, late] = [cutsIn(2000), cutsIn(2000)];
    expect(new Set([...early, ...late])).toEqual(new Set([3]));
    expect(late.length).toBeGreaterThan(0);
    expect(late.length).toBeLessThan(0.6 * early.length);
  });
});
