// npm run results -- [SECONDS for each hunt]: attacks the built-in policies, and rewrites results/ and its table.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Finding, strengthOf } from '../src/core/findings/finding.js';
import { describePolicy } from '../src/core/policies/target.js';
import { compact, truncated } from '../src/formats/text/notation.js';
import { exportFinding, hunt, prove } from '../src/index.js';
import { withDatabase } from '../src/store/database.js';
import { saveFinding } from '../src/store/findings.js';
import { saveProof } from '../src/store/proofs.js';
import { ROOT, scratchFile } from './harness.js';

const MACHINES = [2, 3, 4, 5, 6];
const SUBJECTS: { file: string; policy: string; params?: Record<string, string> }[] = [
  { file: 'lpt', policy: 'lpt' },
  { file: 'lpt-restart', policy: 'lpt-restart' },
  { file: 'lpt-restart-0.23-0.2', policy: 'lpt-restart', params: { alpha: '0.23', beta: '0.2' } },
  { file: 'lpt-restart-0.25-0.25', policy: 'lpt-restart', params: { alpha: '0.25', beta: '0.25' } },
  { file: 'lpt-restart-0.3-0.3', policy: 'lpt-restart', params: { alpha: '0.3', beta: '0.3' } },
  { file: 'lpt-restart-theorem', policy: 'lpt-restart', params: { alpha: '1/200', beta: 'sqrt(2)-1' } },
  { file: 'sleepy', policy: 'sleepy' },
  { file: 'candidate-1', policy: 'candidate-1' },
  { file: 'candidate-2', policy: 'candidate-2' },
  { file: 'candidate-3', policy: 'candidate-3' },
];

const seconds = Number(process.argv[2] ?? 10);
const folder = join(ROOT, 'results');
const db = scratchFile('db');

// The certificates in hand are starting points, so a new attack can only keep or raise a record.
const held: Finding[] = readdirSync(folder)
  .filter((name) => /-m\d+\.json$/.test(name))
  .map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')));
await withDatabase(db, 'write', (database) => held.map((finding) => saveFinding(database, finding, true)));

const proofs = readdirSync(join(folder, 'proofs')).map((name) => readFileSync(join(folder, 'proofs', name), 'utf8'));
await withDatabase(db, 'write', (database) => proofs.map((proof) => saveProof(database, JSON.parse(proof), true)));

const rows = [
  `| policy | ${MACHINES.map((m) => `m = ${m}`).join(' | ')} | candidates |`,
  `|${'-|'.repeat(MACHINES.length + 2)}`,
];
for (const { file, policy, params } of SUBJECTS) {
  const cells: string[] = [];
  const efforts: number[] = [];
  let title = '';
  for (const machines of MACHINES) {
    const maxJobs = 3 * machines + 2;
    await prove({ policy, params, machines, maxJobs: Math.min(maxJobs, 8), seconds: seconds / 2, db });
    const { best, candidates, provedUpTo } = await hunt({
      policy,
      params,
      machines,
      maxJobs,
      seconds,
      seed: machines,
      db,
    });
    const name = `${file}-m${machines}.json`;
    writeFileSync(join(folder, name), await exportFinding(best, { format: 'json' }));
    cells.push(`${truncated(strengthOf(best), 4)} (${best.instance.jobs.length}; ≤ ${provedUpTo})`);
    efforts.push(candidates);
    title = describePolicy(best.policy);
  }
  const link = `[\`${title}\`](../../results/${file}-m${MACHINES[0]}.json)`;
  rows.push(
    `| ${link} | ${cells.join(' | ')} | ${compact(Math.min(...efforts))} to ${compact(Math.max(...efforts))} |`,
  );
  console.log(rows.at(-1));
}

const page = join(ROOT, 'docs/reference/results.md');
const text = `<!-- table -->\nEach entry had a hunt of ${seconds} s, on instances of up to 3m + 2 jobs, and a proof of ${seconds / 2} s.\n\n${rows.join('\n')}\n<!-- end of table -->`;
writeFileSync(page, readFileSync(page, 'utf8').replace(/<!-- table -->.*<!-- end of table -->/s, text));
