import type { Command } from 'commander';
import type { ProveResult } from '../../runs/prove/result.js';
import { define, type FlagsWith } from '../flags.js';
import { EXIT, type PrintFlags, print } from '../output.js';
import { supervised } from '../running.js';
import { parseWhole } from '../values.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'prove',
    summary: 'the exact worst case among all instances of up to n jobs',
    flags: ['policy', 'param', 'machines', 'time', 'workers', 'islands', 'redis', 'db', 'json'],
    examples: ['prove --max-jobs 6 --param alpha=0.23', 'prove --policy ./my-rule.ts -m 3 --max-jobs 7 --at-most 1.42'],
  })
    .requiredOption('--max-jobs <n>', 'each further job takes about 25 times as long', parseWhole)
    .option('--at-most <ratio>', 'decide whether no instance exceeds this; exits 1 if refuted, 4 if undecided')
    .action(async (flags: FlagsWith<{ maxJobs: number; atMost?: string }>) => {
      const result = await supervised(flags, async (options) => (await import('../../api/runs.js')).prove(options));
      await printResult(flags, result);
    });
}

export async function printResult(flags: PrintFlags, result: ProveResult): Promise<void> {
  if (result.verdict === 'undecided') process.exitCode ||= EXIT.undecided;
  if (result.verdict === 'refuted') process.exitCode ||= EXIT.no;
  await print(flags, result, async (view) => (await import('../prove-text.js')).proveText(result, view));
}
