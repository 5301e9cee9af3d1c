import { createRequire } from 'node:module';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { solveExactly } from '#src/core/linear/exact-simplex.js';
import { valueAt } from '#src/core/linear/form.js';
import { exact } from '../../helpers.js';

const linear = (factors, constant) => ({
  terms: new Map(factors.flatMap((factor, variable) => (exact(factor).isZero ? [] : [[variable, exact(factor)]]))),
  constant: exact(constant),
});
const solve = (rows, objective) => {
  const constraints = rows.map(([factors, constant]) => ({ linear: linear(factors, constant), strict: false }));
  return solveExactly(
    { variables: objective.length, bound: exact(1), constraints, objective: linear(objective, 0) },
    Number.POSITIVE_INFINITY,
  );
};

it('agrees with HiGHS on small, degenerate programmes', async () => {
  const highs = await createRequire(import.meta.url)('highs')();
  const factors = fc
    .array(fc.integer({ min: -2, max: 2 }), { minLength: 4, maxLength: 4 })
    .filter((row) => row.some(Boolean));
  const sum = (row) =>
    row.map((factor, variable) => `${factor < 0 ? '-' : '+'} ${Math.abs(factor)} x${variable}`).join(' ');
  fc.assert(
    fc.property(
      fc.array(fc.tuple(factors, fc.integer({ min: -1, max: 2 })), { minLength: 1, maxLength: 9 }),
      factors,
      (rows, objective) => {
        const bounds = objective.map((_, variable) => `x${variable} <= 1`);
        const peer = highs.solve(
          [
            'Maximize',
            sum(objective),
            'Subject To',
            ...rows.map(([row, constant]) => `${sum(row)} >= ${-constant}`),
            'Bounds',
            ...bounds,
            'End',
          ].join('\n'),
        );
        const vertex = solve(rows, objective);
        expect(vertex !== undefined).toBe(peer.Status === 'Optimal');
        if (!vertex) return;
        expect(vertex.value.toNumber()).toBeCloseTo(peer.ObjectiveValue, 7);
        for (const [row, constant] of rows) expect(valueAt(linear(row, constant), vertex.point).sign()).not.toBe(-1);
      },
    ),
    { numRuns: 200 },
  );
});

it('overrules floats that cannot see which row binds, or which way is up', () => {
  expect(
    String(
      solve(
        [
          [[-1], 'sqrt(2)/2'],
          [[-1], 'sqrt(2)/2-1e-30'],
        ],
        [1],
      ).value,
    ),
  ).toBe(String(exact('sqrt(2)/2-1e-30')));
  expect(solve([[[-1, -1], 1]], ['1+1e-30', 1]).point.map(String)).toEqual(['1', '0']);
  expect(solve([[[-1, -1], 1]], [1, '1+1e-30']).point.map(String)).toEqual(['0', '1']);
});
