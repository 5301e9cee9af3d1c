import type { Command } from 'commander';
import type { CheckResult } from '../../runs/hunt/check.js';
import { define, type FlagsWith, SEARCH_FLAGS } from '../flags.js';
import { EXIT, type PrintFlags, print } from '../output.js';
import { supervised } from '../running.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'check',
    summary: 'does a policy stay below a ratio? exits 1 if refuted (default: 10 s)',
    flags: ['policy', 'param', 'machineList', ...SEARCH_FLAGS],
    examples: [
      'check --threshold 3/2 -m any --param alpha=0.38 --param beta=0.25 --time 2m',
      'check --threshold "(5-sqrt(5))/2" -m 2 --param alpha=0.1',
    ],
  })
    .requiredOption(
      '--threshold <ratio>',
      'any exact number; the usual ones are 3/2 (LPT) and "(5-sqrt(5))/2" ≈ 1.382 (SLEEPY)',
    )
    .action(async (flags: FlagsWith<{ machines?: number[] | 'any'; threshold: string }>) => {
      const result = await supervised(flags, async (options) => (await import('../../api/runs.js')).check(options));
      await printResult(flags, result);
    });
}

export async function printResult(flags: PrintFlags, result: CheckResult): Promise<void> {
  if (result.verdict === 'refuted') process.exitCode ||= EXIT.no;
  await print(flags, result, async (view) => (await import('../check-text.js')).checkText(result, view));
}
