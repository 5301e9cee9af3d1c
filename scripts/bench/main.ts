// npm run bench -- [DIRECTORY of p_cmax files] [--only search,solver] [--seeds 5] [--cap 60] [--proof-jobs 6]

import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { benchProofs, benchSuprema } from './proofs.js';
import { benchScale } from './scale.js';
import { benchReach, benchSearch } from './search.js';
import type { Settings } from './settings.js';
import { benchSolver } from './solver.js';
import { benchThroughput } from './throughput.js';

const PARTS: Record<string, (settings: Settings) => Promise<void>> = {
  search: benchSearch,
  reach: benchReach,
  throughput: benchThroughput,
  solver: benchSolver,
  scale: benchScale,
  proofs: benchProofs,
  suprema: benchSuprema,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: Object.keys(PARTS).join() },
    seeds: { type: 'string', default: '5' },
    'proof-jobs': { type: 'string', default: '6' },
    cap: { type: 'string', default: '60' },
  },
});
const chosen = values.only.split(',');
if (chosen.some((name) => !Object.hasOwn(PARTS, name))) {
  console.error(`--only takes some of ${Object.keys(PARTS).join()}`);
  process.exit(2);
}
const seeds = Array.from({ length: Number(values.seeds) }, (_, index) => index + 1);
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}, seeds 1 to ${seeds.length}`);
for (const name of chosen)
  await PARTS[name]({ seeds, cap: Number(values.cap), proofJobs: Number(values['proof-jobs']), pcmax: positionals[0] });
