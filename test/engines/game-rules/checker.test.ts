import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { inArrivalOrder, parseInstance } from '#src/core/model/instance.js';
import { solveOptimum } from '#src/core/optimum/optimum.js';
import { ADVERSARIES } from '#src/engines/catalog/adversaries.js';
import { certifyAdversary, flawInBound } from '#src/engines/game-rules/bound.js';
import { leastMakespan } from '#src/engines/game-rules/offline.js';
import { exact, instances } from '../../helpers.js';
import { adversaries, boundOf, CASES, FORK, holdsTickByTick, move, NEVER, named } from './games.js';

describe('the checker', () => {
  it('gives the 45 reference ratios', () => {
    expect(CASES).toHaveLength(45);
    expect(CASES.map(({ adversary }) => boundOf(adversary).ratio.exact)).toEqual(CASES.map(({ ratio }) => ratio));
  });

  it('agrees with a game played tick by tick', () => {
    const ratios = fc.sample(adversaries(), 80).map((adversary) => {
      const { value } = boundOf(adversary).ratio;
      const holds = [value, value + 1e-9].map((ratio) => holdsTickByTick(adversary, ratio));
      expect(holds, JSON.stringify(adversary)).toEqual([false, true]);
      return value;
    });
    expect(ratios.filter((ratio) => ratio > 1).length).toBeGreaterThan(25);
  });

  it('has an OPT of its own, which agrees with the solver', () => {
    fc.assert(
      fc.property(instances(), (input) => {
        const instance = inArrivalOrder(parseInstance(input));
        const own = leastMakespan(instance.jobs, instance.machines, () => undefined);
        expect(String(own)).toBe(String(solveOptimum(instance).makespan));
      }),
      { numRuns: 50 },
    );
  });

  it('takes the best of several first moves, in any order', () => {
    const late = move(5, [1]);
    expect(boundOf({ machines: 2, moves: [late, ...FORK.moves] }).ratio.exact).toBe('107/87');
  });

  it('confirms what the catalogue says of each adversary', () => {
    for (const { name, ratio, leastMachines, mostMachines = 8 } of ADVERSARIES) {
      for (let machines = leastMachines; machines <= mostMachines; machines++)
        expect(certifyAdversary(named(name, machines), 'test').ratio.exact).toBe(ratio);
    }
  });

  const sound = certifyAdversary(named('sqrt17', 4), 'test');
  const ratio = (text) => ({ ratio: { exact: text, value: exact(text).toNumber() } });
  it.each([
    ['a raised ratio', ratio('(1+sqrt(17))/4+1e-40'), /forces \(1\+sqrt\(17\)\)\/4, not/],
    ['a lowered ratio', ratio('5/4'), /forces \(1\+sqrt\(17\)\)\/4, not 5\/4/],
    ['a false decimal', { ratio: { ...sound.ratio, value: 1.3 } }, /value of its ratio/],
    ['another machine', { adversary: { ...sound.adversary, machines: 5 } }, /its adversary forces/],
    ['another id', { id: '0123456789ab' }, /its id should be/],
    ['a move back in time', { adversary: { machines: 2, moves: [move(1, [1], move(0, [1]))] } }, /no earlier than/],
  ])('refuses %s', (_, change, flaw) => {
    expect(flawInBound(sound, NEVER)).toBeUndefined();
    expect(flawInBound({ ...sound, ...change }, NEVER)).toMatch(flaw);
  });

  it('confirms nothing when its time is up', () => {
    expect(flawInBound(sound, 0)).toMatch(/not decided in time/);
  });
});
