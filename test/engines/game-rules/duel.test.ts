import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { playAdversary } from '#src/engines/catalog/play.js';
import { parseAdversary } from '#src/engines/game-rules/adversary.js';
import { exact, policies, targetOf } from '../../helpers.js';
import { adversaries, CASES, FORK, NEVER, named } from './games.js';

describe('a duel', () => {
  it('holds no built-in policy below the ratio of any adversary', () => {
    const known = [
      named('paper'),
      named('sqrt17', 3),
      ...[FORK, ...CASES.map((one) => one.adversary)].map((input) => parseAdversary(input)),
    ];
    const any = fc.oneof(
      fc.constantFrom(...known),
      adversaries().map((input) => parseAdversary(input)),
    );
    fc.assert(
      fc.property(any, policies, (adversary, { policy, params }) => {
        fc.pre(policy !== 'sleepy' || adversary.machines === 2);
        const { ratio, duel } = playAdversary(targetOf(policy, params), adversary, NEVER);
        expect(exact(duel.forced).le(exact(ratio.exact))).toBe(true);
      }),
      { numRuns: 80 },
    );
  });

  it.each([
    ['lpt', {}, '0.0.0'],
    ['lpt-restart', { alpha: '1/5' }, '0.0.0.0'],
    ['candidate-2', { rho: '1/10', mu: '1' }, '0.0.0.1'],
  ])('against %s %j takes the branch %s', (policy, params, branch) => {
    expect(playAdversary(targetOf(policy, params), parseAdversary(FORK), NEVER).duel.branch).toBe(branch);
  });
});
