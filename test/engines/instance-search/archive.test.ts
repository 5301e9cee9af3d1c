import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Random } from '#src/core/random.js';
import { Archive, Shelf } from '#src/engines/instance-search/archive.js';
import { OPTIONS } from '#src/engines/instance-search/options.js';
import { Scheduler } from '#src/engines/instance-search/scheduler.js';

function caseWith(machines, cell, ratio) {
  const size = new Array(3 * machines).fill(1);
  return { machines, cell, ratio, size, jobs: size.length, losses: 0, isEased: false, broods: 0, growths: 0 };
}

const offers = (cells, minLength) =>
  fc.array(fc.tuple(fc.nat(cells), fc.integer({ min: 1400, max: 1500 })), { minLength, maxLength: 2 * minLength });

describe('a shelf', () => {
  it('keeps the best few ratios of each cell, so that a common kind cannot crowd out a rare one', () => {
    const property = fc.property(offers(5, 100), (offered) => {
      const shelf = new Shelf(2, false);
      for (const [cell, ratio] of offered) shelf.offer(caseWith(2, cell, ratio / 1000));
      for (const [cell] of offered) {
        const all = new Set(offered.filter(([other]) => other === cell).map(([, ratio]) => ratio / 1000));
        const kept = shelf.cases.filter((entry) => entry.cell === cell).map(({ ratio }) => ratio);
        expect(kept.sort().reverse()).toEqual([...all].sort().reverse().slice(0, OPTIONS.cellSize));
      }
    });
    fc.assert(property, { numRuns: 20 });
  });

  it('stays bounded, keeps its best, and is the same after a checkpoint', () => {
    const property = fc.property(fc.constantFrom(8, 128), offers(300, 300), (machines, offered) => {
      const archive = new Archive([machines], []);
      const shelf = archive.shelfOn(machines, false);
      for (const [cell, ratio] of offered) shelf.offer(caseWith(machines, cell, ratio / 1000));
      expect(Math.max(...shelf.cases.map(({ ratio }) => ratio))).toBe(
        Math.max(...offered.map(([, ratio]) => ratio)) / 1000,
      );
      expect(shelf.cases.length * 3 * machines).toBeLessThanOrEqual(OPTIONS.shelfJobs);
      expect(new Archive([machines], archive.cases).cases).toEqual(archive.cases);
    });
    fc.assert(property, { numRuns: 20 });
  });

  it('gives a crowd of ties no more turns than one case just below them', () => {
    const shelf = new Shelf(2, false);
    for (let cell = 0; cell <= 20; cell++) shelf.offer(caseWith(2, cell, cell === 0 ? 1.3999 : 1.4));
    const random = new Random().reseed('ties');
    for (let draw = 0; draw < 2000; draw++) shelf.takeParent(random, 'broods', 0);
    expect(shelf.cases[0].broods).toBeGreaterThan(800);
  });
});

describe('the scheduler', () => {
  /** The share of the work that each of the choices gets. */
  function sharesOf(choices, evenShare) {
    const arms = {};
    const scheduler = new Scheduler(arms, evenShare);
    for (const [name, choice] of choices.entries()) scheduler.add(name, choice, choice.weight);
    for (let turn = 0; turn < 20_000; turn++) {
      const { work, gain } = scheduler.next();
      scheduler.note(work, gain);
    }
    const works = Object.values(arms).map(({ work }) => work);
    return works.map((work) => work / works.reduce((sum, more) => sum + more));
  }
  const near = (...shares) => shares.map((share) => expect.closeTo(share, 1.5));

  it('shares work by weight while nothing yields, whatever a turn costs', () => {
    const choices = [1, 100, 10].map((work, place) => ({ work, gain: 0, weight: place === 2 ? 2 : 1 }));
    expect(sharesOf(choices, 0.25)).toEqual(near(0.25, 0.25, 0.5));
  });

  it('follows the yield for each unit of work, and starves no choice', () => {
    const choices = [
      { work: 100, gain: 1 },
      { work: 300, gain: 1 },
      { work: 100, gain: 0 },
    ];
    expect(sharesOf(choices, 0.3)).toEqual(near(0.625, 0.275, 0.1));
  });
});
