// node dist/scripts/audit-sweep.js: does a long hunt on one cell find anything that a sweep missed there?
import { strengthOf } from '../src/core/findings/finding.js';
import { describeParams } from '../src/core/policies/target.js';
import { Random } from '../src/core/random.js';
import { hunt, sweep } from '../src/index.js';
import { scratchFile, table } from './harness.js';

const AUDITED_CELLS = 10;
const grid = ['alpha=0.05:0.45:0.05', 'beta=0.05:0.45:0.05'];
const { cells, seconds, seed } = await sweep({ grid, machines: 2, seconds: 115, db: scratchFile('db') });
console.log(`Swept ${cells.length} cells in ${seconds.toFixed(0)} s, with seed ${seed}.`);

const random = new Random().reseed(seed);
const row = table('cell', 'sweep', '30 s hunt', 'difference');
for (let audited = 0; audited < AUDITED_CELLS; audited++) {
  const [{ params, best }] = cells.splice(random.below(cells.length), 1);
  const alone = await hunt({ params, machines: 2, seconds: 30, db: scratchFile('db') });
  const [swept, hunted] = [best, alone.best].map((finding) => strengthOf(finding).toNumber());
  row(describeParams(params), swept.toFixed(6), hunted.toFixed(6), (hunted - swept).toFixed(6));
  if (hunted > swept + 1e-3) process.exitCode = 1;
}
