import { existsSync } from 'node:fs';
import { InputError } from '../core/errors.js';
import { writeOutput } from '../formats/text/file.js';

const RULE = `export default {
  description: 'A much larger arrival replaces the smallest running job if little work is lost.',
  params: {
    alpha: { default: '1/5', min: 0 },
    beta: { default: '1/5', min: 0 },
  },
  // A free machine always takes the largest pending job. This is called when job j arrives and all machines are
  // busy. Return the running job to kill in its favour, or undefined to let j wait.
  // Compute through math only (add, sub, mul, div, lt, le, gt, ge, eq, compare, min, max, of), never with < or +.
  replace(shop, j) {
    const { math, params } = shop;
    if (shop.largestPending() !== j) return undefined;
    const k = shop.smallestRunning();
    if (!math.lt(shop.done(k), math.mul(params.alpha, shop.size(j)))) return undefined;
    if (!math.gt(shop.size(j), math.mul(math.add(math.one, params.beta), shop.size(k)))) return undefined;
    return k;
  },
}`;

/** Writes a working policy to edit: a copy of `lpt-restart`. It never overwrites a file. */
export async function init(path: string): Promise<void> {
  if (!/\.(m?ts|m?js)$/i.test(path)) throw new InputError(`${path}: a policy file must end in .ts, .js or .mjs`);
  if (existsSync(path)) throw new InputError(`${path} already exists, and was left as it is`);
  const typed = `// This import is for your editor alone; the file runs without it being installed.\nimport type { Policy } from 'makespan-adversary';\n\n${RULE} satisfies Policy;\n`;
  writeOutput(path, /ts$/i.test(path) ? typed : `/** @type {import('makespan-adversary').Policy} */\n${RULE};\n`);
}
