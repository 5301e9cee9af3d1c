// How long a cold search for an adversary takes to reach the known ratios. Arguments go to each search.

import { readBack } from '../src/core/numbers/parse.js';
import type { BoundResult } from '../src/index.js';
import { withDatabase } from '../src/store/database.js';
import { improvementsOf } from '../src/store/runs.js';
import { ADVERSARY, scratchFile, timed } from './harness.js';

const TARGETS = { 2: 'sqrt(6)/2', 3: '(1+sqrt(17))/4', 4: '(1+sqrt(17))/4' };

for (const [machines, target] of Object.entries(TARGETS)) {
  for (const seed of ['1', '2', '3', '4', '5']) {
    const db = scratchFile('db');
    const search = ['bound', '-m', machines, '--cold', '--seed', seed, '--db', db, '--json'];
    const { result, seconds } = await timed<BoundResult>([...ADVERSARY, ...search, ...process.argv.slice(2)]);
    const records = await withDatabase(db, 'read', (database) => improvementsOf(database, result.run));
    const reached = records.find(({ ratio }) => ratio >= readBack(target).toNumber());
    const when = reached ? `${target} or more at ${reached.seconds.toFixed(1)} s` : `short of ${target}`;
    console.log(
      `m = ${machines}, seed ${seed}: ${when}; ended at ${result.best.ratio.exact} after ${seconds.toFixed(1)} s`,
    );
  }
}
