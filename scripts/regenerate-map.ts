// npm run map -- [SECONDS for the sweep]: attacks lpt-restart on a grid of (alpha, beta) with any number of machines, and
// rewrites results/map/ and docs/map.svg.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as Plot from '@observablehq/plot';
import { type Finding, strengthOf, worstFirst } from '../src/core/findings/finding.js';
import { lateJobOf } from '../src/core/findings/padding.js';
import { LIMITS } from '../src/core/limits.js';
import { Exact } from '../src/core/numbers/exact.js';
import { draw } from '../src/formats/report/plotting.js';
import { truncated } from '../src/formats/text/notation.js';
import { construct, list, sharpen, simplify, sweep } from '../src/index.js';
import { inTurn, ROOT } from './harness.js';
import { databaseOfResults, keepResult } from './results.js';

const ALPHAS = ['0.15', '0.2', '0.25', '0.3', '0.35', '0.4', '0.45', '0.5'];
const BETAS = ['0.1', '0.2', '0.3', '0.4', '0.5'];
const CLAIM = Exact.of(3, 2);

const seconds = Number(process.argv[2] ?? 300);
const db = await databaseOfResults();
const choices = ALPHAS.flatMap((alpha) => BETAS.map((beta) => ({ alpha, beta })));
const isRefuted = (finding: Finding): boolean => CLAIM.le(strengthOf(finding));

await sweep({ grid: [`alpha=${ALPHAS}`, `beta=${BETAS}`], machines: 'any', seconds, seed: 'map', db });

/** The counterexample on the fewest machines, or else the worst case. */
async function findingAt(params: Record<string, string>): Promise<Finding> {
  // The sweep has too little time for the largest counts, and keeps only the worst case of all.
  if (Number(params.beta) >= 1 / 2) await construct('candidate-4', { params, db });
  for (let machines = 8; machines <= LIMITS.searchMachines; machines *= 2)
    await construct('ramp', { machines, params, db });
  const stored = await list({ policy: 'lpt-restart', params, db });
  const fewestFirst = (a: Finding, b: Finding): number => a.instance.machines - b.instance.machines || worstFirst(a, b);
  const [refuting] = stored.filter(isRefuted).sort(fewestFirst);
  const [worst] = stored.sort((a, b) => strengthOf(b).compare(strengthOf(a)) || fewestFirst(a, b));
  if (!refuting) return lateJobOf(worst) ? sharpen(worst.id, { machines: 'any', db }) : worst;
  // With a signal, the work is done on a thread of its own.
  const signal = new AbortController().signal;
  return simplify(refuting, { threshold: String(CLAIM), seconds: seconds / 15, db, signal });
}

const halves = [0, 1].map((half) => choices.filter((_, index) => index % 2 === half));
const cells = await Promise.all(
  halves.map((half) =>
    inTurn(half, async (params) => {
      const finding = await findingAt(params);
      await keepResult(`map/${params.alpha}-${params.beta}`, finding);
      const ratio = isRefuted(finding) ? '≥ 1.5' : truncated(strengthOf(finding), 4);
      console.log(`${params.alpha}, ${params.beta}: ${ratio} on ${finding.instance.machines}`);
      const shade = Math.min(1.5, strengthOf(finding).toNumber());
      return { ...params, shade, isRefuted: isRefuted(finding), text: `${ratio}\nm = ${finding.instance.machines}` };
    }),
  ),
).then((both) => both.flat());

const place = { x: 'alpha', y: 'beta' };
const map = draw({
  width: 640,
  height: 340,
  marginBottom: 40,
  marginLeft: 50,
  ariaLabel: 'The worst known ratio of lpt-restart for each alpha and beta',
  style: { background: 'white', color: 'black' },
  x: { type: 'band', label: 'alpha', domain: ALPHAS },
  y: { type: 'band', label: 'beta', domain: BETAS.toReversed() },
  color: { scheme: 'oranges', domain: [1.44, 1.5], range: [0.02, 0.55] },
  marks: [
    Plot.cell(
      cells.filter((cell) => !cell.isRefuted),
      { ...place, fill: 'shade' },
    ),
    Plot.cell(
      cells.filter((cell) => cell.isRefuted),
      { ...place, fill: '#7f2704' },
    ),
    ...[false, true].map((dark) =>
      Plot.text(
        cells.filter((cell) => cell.isRefuted === dark),
        { ...place, text: 'text', fill: dark ? 'white' : 'black', lineHeight: 1.3 },
      ),
    ),
  ],
});
map.setAttribute('role', 'img');
map.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
writeFileSync(join(ROOT, 'docs/map.svg'), `${map.outerHTML}\n`);
