// npm run bench -- [DIRECTORY of p_cmax files] [--only search,solver] [--seeds 5] [--cap 60] [--proof-jobs 6]
//   [--groups deep,plateau] [--cases 20] [--draw SEED] [--truth-seconds 120] [--release DIRECTORY of another build] [--peer PROGRAM]

import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { benchAblation } from './ablation.js';
import { GROUPS } from './contenders.js';
import { benchExplore } from './explore.js';
import { benchConstructions, benchMany, benchManyDrawn, recordTruths } from './many.js';
import { benchOptimum, benchOptimumRange } from './optimum.js';
import { benchCertificates, benchMerged, benchProofs, benchSuprema } from './proofs.js';
import { benchRandomCases } from './random-cases.js';
import { benchScale } from './scale.js';
import { benchDeep, benchReach, benchRelease, benchSearch } from './search.js';
import type { Settings } from './settings.js';
import { benchSolver } from './solver.js';
import { benchStart } from './start.js';
import { benchThroughput } from './throughput.js';
import { benchPlateau, benchSettled, benchWaiting } from './waiting.js';

const PARTS: Record<string, (settings: Settings) => Promise<void>> = {
  search: benchSearch,
  reach: benchReach,
  deep: benchDeep,
  random: benchRandomCases,
  plateau: benchPlateau,
  waiting: benchWaiting,
  settled: benchSettled,
  many: benchMany,
  'many-truths': recordTruths,
  'many-drawn': benchManyDrawn,
  constructions: benchConstructions,
  ablation: benchAblation,
  release: benchRelease,
  start: benchStart,
  throughput: benchThroughput,
  solver: benchSolver,
  optimum: benchOptimum,
  'optimum-range': benchOptimumRange,
  scale: benchScale,
  explore: benchExplore,
  proofs: benchProofs,
  merged: benchMerged,
  certificates: benchCertificates,
  suprema: benchSuprema,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: Object.keys(PARTS).join() },
    groups: { type: 'string', default: Object.keys(GROUPS).join() },
    seeds: { type: 'string', default: '5' },
    'proof-jobs': { type: 'string', default: '6' },
    cases: { type: 'string', default: '20' },
    draw: { type: 'string', default: String(Date.now()) },
    'truth-seconds': { type: 'string', default: '0' },
    release: { type: 'string' },
    peer: { type: 'string' },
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
const settings: Settings = {
  seeds,
  groups: values.groups.split(','),
  cap: Number(values.cap),
  proofJobs: Number(values['proof-jobs']),
  cases: Number(values.cases),
  draw: values.draw,
  truthSeconds: Number(values['truth-seconds']),
  release: values.release,
  peer: values.peer,
  pcmax: positionals[0],
};
for (const name of chosen) await PARTS[name](settings);
