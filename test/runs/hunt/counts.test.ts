import { expect, it } from 'vitest';
import { builtInProgram, makeTarget } from '#src/core/policies/target.js';
import { constructionsFor } from '#src/runs/hunt/constructions.js';
import { EpochScheduler } from '#src/runs/hunt/scheduler.js';

it('gives each count that a search on any number of machines comes to its own constructions, once', () => {
  const target = makeTarget(builtInProgram('candidate-3'), {});
  const plan = {
    kind: 'hunt',
    policy: target.id,
    params: target.id.params,
    machines: [128],
    anyMachines: true,
    islands: 1,
    grid: [],
    refine: 0,
    seed: '1',
  };
  const scheduler = new EpochScheduler(plan, new Map(), (cell) => constructionsFor(target, cell));
  const visitorsAfter = (work) => {
    scheduler.commit({ state: { cases: [], leaders: [], arms: {}, work }, candidates: 1, work: 1, seconds: 0 });
    return scheduler.epochOf(scheduler.dispatch(0)).visitors;
  };
  scheduler.dispatch(0);
  for (const work of [1e9, 1e10]) {
    const visitors = visitorsAfter(work);
    const m = scheduler.cells[0].reached;
    expect(new Set(visitors.map(({ machines }) => machines))).toEqual(new Set([m]));
    expect(visitors.map(({ size }) => size.length)).toContain(2 * m + 1);
    expect(visitorsAfter(work)).toEqual([]);
  }
});
