import type { Command } from 'commander';
import { define, FILE_FLAGS, type FlagsWith, optionsOf } from '../flags.js';
import { stopSignal } from '../running.js';
import { explainStep, inputWords } from '../steps.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'eval <file|id>',
    summary: 'run a policy on an instance: JSON, CSV, a table, or - for standard input',
    flags: ['policy', 'param', 'solverTime', ...FILE_FLAGS],
    examples: ['eval instance.json --policy sleepy', 'eval jobs.csv -m 3 --param alpha=1/4 --save'],
  })
    .option('--save', 'store the finding')
    .action(async (file: string, flags: FlagsWith<{ save?: boolean }>) => {
      const { evaluate } = await import('../../api/instances.js');
      const { printFinding } = await import('../found-text.js');
      const finding = await evaluate(file, { ...optionsOf(flags), signal: stopSignal() });
      await printFinding(flags, finding, explainStep(inputWords(file, flags)));
    });
}
