import type { Command } from 'commander';
import { define, type Flags, optionsOf, SEARCH_FLAGS } from '../flags.js';
import { supervised } from '../running.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'hunt',
    summary: 'search for the worst instance of a policy (default: 2 machines, 10 s)',
    flags: ['policy', 'param', 'machines', 'stopAt', ...SEARCH_FLAGS],
    examples: [
      'hunt --policy lpt-restart -m 4 --param alpha=0.3 --param beta=0.3',
      'hunt --policy ./my-rule.ts -m 3 --time 8h',
      'hunt --cold --seed 1 --candidates 20M --json',
    ],
  }).action(async (flags: Flags) => {
    const result = await supervised(flags, async (running) => {
      const { hunt } = await import('../../api/search.js');
      return hunt({ ...optionsOf(flags), ...running });
    });
    const { printResult } = await import('../print-result.js');
    await printResult(flags, result);
  });
}
