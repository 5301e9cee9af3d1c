import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { Polynomial } from '#src/engines/explain/polynomial.js';
import { evaluate, formula } from '#src/index.js';
import { exact, ROOT, THREE_JOBS } from '../../helpers.js';

const read = (name) => JSON.parse(readFileSync(join(ROOT, 'results', name), 'utf8'));
const names = readdirSync(join(ROOT, 'results'))
  .filter((name) => /^lpt-restart.*\.json$/.test(name) && !name.includes('theorem'))
  .filter((name) => read(name).instance.jobs.length <= 8);
const XI = '1/1000000000000000000000';

/** Reads a formula as a user's program would. */
function valueAt(text, params) {
  const plain = text.replace(/(\w+)\^(\d+)/g, (_, name, power) => Array(Number(power)).fill(name).join('*'));
  return exact(plain.replace(/[a-z]+/g, (name) => `(${params[name]})`));
}

function holds(condition, params) {
  const [left, sign, right] = condition.split(/ ([<>]=?) /);
  const order = valueAt(left, params).compare(valueAt(right, params));
  return order === 0 ? sign.endsWith('=') : order < 0 === sign.startsWith('<');
}

describe('a formula', () => {
  it('for the three-job trap is 3/2 − α/(1+α)', async () => {
    const { limit } = await formula(read('lpt-restart-m2.json'));
    for (const alpha of ['1/5', '1/7', '2/9'])
      expect(String(valueAt(limit, { alpha, beta: 1 }))).toBe(String(valueAt('3/2-alpha/(1+alpha)', { alpha })));
  });

  it.each(names)('for %s is what the simulator and the solver give inside its conditions', async (name) => {
    const finding = read(name);
    const { limit, conditions, jobs } = await formula(finding);
    const own = finding.policy.params;
    expect([String(valueAt(limit, own)), conditions.every((it) => holds(it, own))]).toEqual([
      finding.limit.exact,
      true,
    ]);
    const random = seedrandom(name);
    for (const reach of [1e-6, 0.03, 0.3]) {
      const moved = (value) => String(exact(`${value}+(${(reach * (2 * random() - 1)).toFixed(9)})`));
      const inside = Array.from({ length: 30 }, () => ({ alpha: moved(own.alpha), beta: moved(own.beta) }))
        .filter((params) => conditions.every((condition) => holds(condition, params)))
        .slice(0, 3);
      if (reach < 1e-3) expect(inside.length).toBeGreaterThan(0);
      for (const params of inside) {
        const number = ({ base, slope }) => String(valueAt(`${base}+(${slope})*${XI}`, params));
        const instance = jobs.map(({ release, size }) => ({ release: number(release), size: number(size) }));
        const { ratio } = await evaluate({ ...finding.instance, jobs: instance }, { policy: 'lpt-restart', params });
        const excess = exact(ratio.exact).sub(valueAt(limit, params)).toNumber();
        expect(excess, JSON.stringify(params)).toBeGreaterThan(-1e-15);
        if (reach < 1e-3) expect(excess).toBeLessThan(1e-15);
      }
    }
  });

  it('is refused for a finding that is not sharpened', async () => {
    await expect(formula(await evaluate(THREE_JOBS))).rejects.toThrow('not sharpened');
  });
});

it('finds a common factor of two polynomials whole', () => {
  const term = fc.record({ powers: fc.tuple(fc.nat(2), fc.nat(2)), coefficient: fc.bigInt(-4n, 4n) });
  const variable = (index, power) => Array(power).fill(Polynomial.variable(index));
  const polynomial = fc
    .array(term, { minLength: 1, maxLength: 3 })
    .map((terms) =>
      terms
        .map(({ powers, coefficient }) =>
          powers
            .flatMap((power, index) => variable(index, power))
            .reduce((a, b) => a.mul(b), Polynomial.constant(coefficient)),
        )
        .reduce((a, b) => a.add(b)),
    )
    .filter(({ isZero }) => !isZero);
  fc.assert(
    fc.property(polynomial, polynomial, polynomial, (a, b, common) => {
      const gcd = a.mul(common).gcd(b.mul(common));
      for (const [multiple, factor] of [
        [gcd, common],
        [a.mul(common), gcd],
        [b.mul(common), gcd],
      ])
        expect(multiple.div(factor).mul(factor).key).toBe(multiple.key);
    }),
  );
});
