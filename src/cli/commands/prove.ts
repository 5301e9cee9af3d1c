import type { Command } from 'commander';
import { InputError, quoted } from '../../core/errors.js';
import type { ProveResult } from '../../runs/prove/result.js';
import { define, type FlagsWith, optionsOf } from '../flags.js';
import { EXIT, type PrintFlags, print } from '../output.js';
import { stopSignal, supervised } from '../running.js';
import { parseWhole } from '../values.js';

type ProveFlags = FlagsWith<{ atMost?: string; certificate?: string }>;

export function addCommand(program: Command): void {
  define(program, {
    usage: 'prove',
    summary: 'the exact worst case among all instances of up to n jobs',
    flags: ['policy', 'param', 'machines', 'time', 'workers', 'islands', 'redis', 'db', 'json'],
    examples: [
      'prove --max-jobs 6 --param alpha=0.23',
      'prove --policy ./my-rule.ts -m 3 --max-jobs 7 --at-most 1.42',
      'prove --max-jobs 6 --certificate for-referee',
    ],
  })
    .argument('[id]', 'a stored proof, for which only --certificate is written')
    .option('--max-jobs <n>', 'required; each further job takes about 25 times as long', parseWhole)
    .option('--at-most <ratio>', 'decide whether no instance exceeds this; exits 1 if refuted, 4 if undecided')
    .option('--certificate <folder>', 'write a folder with which a referee can check the proof, with only Node')
    .action(async (id: string | undefined, flags: ProveFlags, command: Command) => {
      const { maxJobs, certificate } = flags;
      if (id !== undefined) return writeForStored(id, flags);
      if (maxJobs === undefined) return command.error("error: required option '--max-jobs <n>' not specified");
      const result = await supervised({ ...flags, maxJobs, certificate }, async (options) =>
        (await import('../../api/runs.js')).prove(options),
      );
      await printResult(flags, result);
    });
}

async function writeForStored(id: string, flags: ProveFlags): Promise<void> {
  const { certificate: folder, maxJobs, machines, param, atMost } = flags;
  if (folder === undefined || (maxJobs ?? machines ?? param ?? atMost) !== undefined)
    throw new InputError(
      `for the stored proof ${quoted(id)}, give --certificate, and none of --max-jobs, -m, --param and --at-most`,
    );
  const { writeCertificate } = await import('../../api/runs.js');
  const certificate = await writeCertificate(id, folder, { ...optionsOf(flags), signal: stopSignal() });
  await print(flags, { certificate }, async () => (await import('../prove-text.js')).folderText(certificate));
}

export async function printResult(flags: PrintFlags, result: ProveResult): Promise<void> {
  if (result.verdict === 'undecided') process.exitCode ||= EXIT.undecided;
  if (result.verdict === 'refuted') process.exitCode ||= EXIT.no;
  await print(flags, result, async (view) => (await import('../prove-text.js')).proveText(result, view));
}
