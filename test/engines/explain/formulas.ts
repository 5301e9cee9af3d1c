import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import seedrandom from 'seedrandom';
import { expect } from 'vitest';
import { evaluate, formula } from '#src/index.js';
import { exact, ROOT } from '../../helpers.js';

export const read = (name) => JSON.parse(readFileSync(join(ROOT, 'results', name), 'utf8'));
const jobsIn = (name) => read(name).instance.jobs.length;

/** The stored findings of lpt-restart with so many jobs. */
export const namesWith = (least, most) =>
  readdirSync(join(ROOT, 'results'))
    .filter((name) => /^lpt-restart.*\.json$/.test(name) && !name.includes('theorem'))
    .filter((name) => jobsIn(name) >= least && jobsIn(name) <= most);
const XI = '1/1000000000000000000000';

/** Reads a formula as a user's program would. */
export function valueAt(text, params) {
  const plain = text.replace(/(\w+)\^(\d+)/g, (_, name, power) => Array(Number(power)).fill(name).join('*'));
  return exact(plain.replace(/[a-z]+/g, (name) => `(${params[name]})`));
}

function holds(condition, params) {
  const [left, sign, right] = condition.split(/ ([<>]=?) /);
  const order = valueAt(left, params).compare(valueAt(right, params));
  return order === 0 ? sign.endsWith('=') : order < 0 === sign.startsWith('<');
}

export async function expectFormulaToHold(given) {
  const finding = typeof given === 'string' ? read(given) : given;
  const { limit, conditions, jobs } = await formula(finding);
  const own = finding.policy.params;
  expect([String(valueAt(limit, own)), conditions.every((it) => holds(it, own))]).toEqual([finding.limit.exact, true]);
  const random = seedrandom(finding.id);
  for (const reach of [1e-6, 1e-3, 0.03, 0.3]) {
    const moved = (value) => String(exact(`${value}+(${(reach * (2 * random() - 1)).toFixed(9)})`));
    const inside = Array.from({ length: 30 }, () => ({ alpha: moved(own.alpha), beta: moved(own.beta) }))
      .filter((params) => conditions.every((condition) => holds(condition, params)))
      .slice(0, 3);
    if (reach < 1e-4) expect(inside.length).toBeGreaterThan(0);
    for (const params of inside) {
      const number = ({ base, slope }) => String(valueAt(`${base}+(${slope})*${XI}`, params));
      const instance = jobs.map(({ release, size }) => ({ release: number(release), size: number(size) }));
      const { ratio } = await evaluate({ ...finding.instance, jobs: instance }, { policy: 'lpt-restart', params });
      const excess = exact(ratio.exact).sub(valueAt(limit, params)).toNumber();
      expect(excess, JSON.stringify(params)).toBeGreaterThan(-1e-15);
      if (reach < 1e-4) expect(excess).toBeLessThan(1e-15);
    }
  }
}
