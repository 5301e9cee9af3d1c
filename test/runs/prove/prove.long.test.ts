import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { policySource } from '#src/api/policy.js';
import { prove, resume, runs } from '#src/index.js';
import { checkProof } from '#src/runs/prove/redo.js';
import { newDb, ROOT, startCli, until } from '../../helpers.js';

it('a proof ends with the same answer after SIGKILL, and after a signal says how far it came', async () => {
  const broken = newDb();
  for (const [round, signal] of ['SIGKILL', 'SIGINT'].entries()) {
    const { child, ended } = startCli(
      `${round ? 'resume' : 'prove --param alpha=0.23 --max-jobs 6'} --workers 1 --json --db ${broken}`,
    );
    await until(async () => (await runs({ db: broken }))[0]?.candidates > 1000 + round * 2e4);
    child.kill(signal);
    const { code, stdout } = await ended;
    if (round) expect([code, JSON.parse(stdout)]).toMatchObject([130, { complete: false, provedUpTo: 5 }]);
  }
  const result = await prove({ params: { alpha: 0.23 }, maxJobs: 5, db: newDb() });
  const { complete, suprema } = await resume({ db: broken });
  expect([complete, suprema.slice(0, 5), suprema[5].limit]).toEqual([true, result.suprema, result.best.limit]);
});

it('each proof in results/ has sound witnesses, and holds up to four jobs when done again', async () => {
  const folder = join(ROOT, 'results/proofs');
  for (const name of readdirSync(folder)) {
    const proof = JSON.parse(readFileSync(join(folder, name), 'utf8'));
    const { name: policy, hash } = proof.policy;
    const source = await policySource(hash ? join(ROOT, 'examples', `${policy}.ts`) : policy);
    const setup = {
      workers: 1,
      deadline: Infinity,
      redone: { has: (key) => Number(key.split(',').at(-2)) > 4, add() {} },
    };
    await expect(checkProof(proof, source, setup), name).resolves.toBeUndefined();
  }
});
