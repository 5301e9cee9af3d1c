import type { Command } from 'commander';
import type { HuntResult } from '../../runs/hunt/result.js';
import { define, type FlagsWith, SEARCH_FLAGS } from '../flags.js';
import { type PrintFlags, print } from '../output.js';
import { supervised } from '../running.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'hunt',
    summary: 'search for the worst instance of a policy (default: 2 machines, 10 s)',
    flags: ['policy', 'param', 'machinesOrAny', 'stopAt', ...SEARCH_FLAGS],
    examples: [
      'hunt --policy lpt-restart -m 4 --param alpha=0.3 --param beta=0.3',
      'hunt --policy ./my-rule.ts -m 3 --time 8h',
      'hunt -m any --param alpha=0.38 --param beta=0.25 --time 2m',
      'hunt --cold --seed 1 --candidates 20M --json',
    ],
  }).action(async (flags: FlagsWith<{ machines?: number | 'any' }>) => {
    const result = await supervised(flags, async (options) => (await import('../../api/runs.js')).hunt(options));
    await printResult(flags, result);
  });
}

export async function printResult(flags: PrintFlags, result: HuntResult): Promise<void> {
  await print(flags, result, async (view) => (await import('../hunt-text.js')).huntText(result, view));
}
