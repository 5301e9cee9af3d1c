import type { Command } from 'commander';
import type { TuneResult } from '../../runs/tune/result.js';
import { define, type FlagsWith, SEARCH_FLAGS } from '../flags.js';
import { type PrintFlags, print } from '../output.js';
import { supervised } from '../running.js';
import { collect } from '../values.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'tune',
    summary: 'find the parameters with the least worst case (default: 2 machines, 60 s)',
    flags: ['policy', 'param', 'machineList', ...SEARCH_FLAGS.filter((flag) => flag !== 'scoring')],
    examples: [
      'tune --range alpha=0.1:0.4 --range beta=0:0.5 --time 2m',
      'tune --policy sleepy --range alpha=0:1 -m 2..4 --time 1m',
    ],
  })
    .requiredOption('--range <name=from:to>', 'once for each parameter to tune', collect)
    .action(async (flags: FlagsWith<{ machines?: number[] | 'any'; range: string[] }>) => {
      const result = await supervised(flags, async (options) => (await import('../../api/runs.js')).tune(options));
      await printResult(flags, result);
    });
}

export async function printResult(flags: PrintFlags, result: TuneResult): Promise<void> {
  await print(flags, result, async (view) => (await import('../tune-text.js')).tuneText(result, view));
}
