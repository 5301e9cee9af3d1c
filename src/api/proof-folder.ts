import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf, RunError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { readBack } from '../core/numbers/parse.js';
import { withinTime } from '../core/policies/checks/watchdog.js';
import { describeProgram, type PolicyId } from '../core/policies/target.js';
import { type ProgramSource, scriptWithHash } from '../core/policies/user-program.js';
import { CHECKER, writeLog } from '../engines/prover/log-writer.js';
import { contradictionOf, type Proof } from '../engines/prover/proof.js';
import { folderReadme, policyModule } from '../formats/proof-folder.js';
import { counted } from '../formats/text/notation.js';
import type { DatabaseOptions, NoticeOptions, PolicyOptions } from '../runs/engine/options.js';
import { type Interruptible, interruptibly } from './interruptible.js';
import { storedCertificate } from './lookup.js';
import { policyFor } from './policy.js';

const TRIAL_SECONDS = 2;
const LARGE_BYTES = 2e6;
/** How much one more job multiplies a log, until two that are long enough give a better guess. */
const USUAL_GROWTH = 25;
const LEAST_TELLING_BYTES = 1000;

export interface FolderOptions
  extends DatabaseOptions,
    NoticeOptions,
    Pick<PolicyOptions, 'policy'>,
    Pick<Interruptible, 'signal'> {}

/** Gives the text of policy.mjs, or refuses at once what could not be written after a long proof. */
export async function checkFolder(
  folder: string,
  source: ProgramSource,
  params: PolicyId['params'],
  machines: number,
): Promise<string> {
  const refuse = (reason: string): never => {
    throw new InputError(`cannot write a certificate to ${folder}: ${reason}`);
  };
  const module = await policyModule(source, { params });
  for (const [name, value] of Object.entries(params))
    if (!readBack(value).isRational) refuse(`the checker knows only fractions, and ${name} is ${value}`);
  if (/\boptimum\s*[(,}]/.test(module)) refuse('the checker does not know shop.optimum(), but only lowerBound()');
  try {
    // A few jobs and a ratio that is easy to prove show most of what the checker cannot run.
    const trial = { machines, jobs: Math.min(machines + 2, LIMITS.proofJobs), ratio: '1000' };
    withinTime(TRIAL_SECONDS, () => writeLog(module, trial, () => undefined));
    if (existsSync(folder) && readdirSync(folder).length > 0) throw new Error('the folder is not empty');
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    refuse((error as Error).message);
  }
  return module;
}

export async function writeFolder(
  given: Proof | string,
  folder: string,
  options: FolderOptions = {},
): Promise<{ folder: string; bytes: number }> {
  const { kind, value: proof } =
    typeof given === 'string' ? await storedCertificate(given, options) : ({ kind: 'proof', value: given } as const);
  if (kind !== 'proof')
    throw new InputError(`${proof.id} is a ${kind}, not a proof; "adversary list --proofs" shows the proofs`);
  if (proof.contradictedBy) throw new InputError(contradictionOf(proof));
  const { policy, machines, provedUpTo, suprema } = proof;
  const { source } = await policyFor({ policy: options.policy }, policy);
  if (typeof source === 'string' ? policy.hash || source !== policy.name : !scriptWithHash(source, policy.hash))
    throw new InputError(`${options.policy} is not the policy of proof ${proof.id}, ${describeProgram(policy)}`);
  const module = await checkFolder(folder, source, policy.params, machines);
  const claim = { machines, jobs: provedUpTo, ratio: suprema[provedUpTo - 1].limit.exact };
  const sizes: number[] = [];
  let open: string | undefined;
  try {
    copyFileSync(CHECKER, join(folder, 'check.mjs'));
    const texts = {
      'policy.mjs': module,
      'claim.json': `${JSON.stringify(claim, null, 2)}\n`,
      'README.md': folderReadme(proof),
    };
    for (const [name, text] of Object.entries(texts)) writeFileSync(join(folder, name), text);
    for (let jobs = 1; jobs <= provedUpTo && !open; jobs++) {
      const [before = 0, last = 0] = sizes.slice(-2);
      const growth = before > LEAST_TELLING_BYTES ? last / before : USUAL_GROWTH;
      const megabytes = Number(((last * growth ** (provedUpTo - jobs + 1)) / 1e6).toPrecision(2));
      if (last * growth > LARGE_BYTES)
        options.onNotice?.(`writing the log for ${counted(jobs, 'job')}; the folder will take about ${megabytes} MB`);
      const written = await interruptibly('proofLog', { module, claim: { ...claim, jobs }, folder }, options);
      sizes.push(written.bytes);
      open = written.open;
    }
  } catch (error) {
    // The folder was empty before.
    for (const name of readdirSync(folder)) rmSync(join(folder, name));
    const again = `To try again, run "adversary prove ${proof.id} --certificate DIR" with the same --db and --policy`;
    throw new RunError(`the proof is stored, but no certificate was written: ${messageOf(error)}. ${again}`, {
      cause: error,
    });
  }
  if (open)
    throw new RunError(
      `proof ${proof.id} is FALSE by the checker's rules: ${open}. Please report a bug, with the folder ${folder}`,
    );
  return { folder, bytes: sizes.reduce((sum, bytes) => sum + bytes) };
}
