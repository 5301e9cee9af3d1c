import type { Command } from 'commander';
import { define, FILE_FLAGS, type Flags, optionsOf } from '../flags.js';
import { print } from '../output.js';
import { inputWords, sharpenStep } from '../steps.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'explain <id|file>',
    summary: 'why the policy did what it did, with the tight comparisons marked',
    flags: ['policy', 'param', ...FILE_FLAGS],
    examples: ['explain 3fa9c2', 'explain instance.json --policy ./my-rule.ts'],
  }).action(async (input: string, flags: Flags) => {
    const { explain } = await import('../../api/explain.js');
    const { explanationText } = await import('../explain-text.js');
    const result = await explain(input, optionsOf(flags));
    const words = inputWords(input, flags);
    const general = { purpose: 'for all parameters', command: `formula ${words}` };
    const next = result.finding.sharpening === 'linear' ? general : sharpenStep(words);
    await print(flags, result, (view) => explanationText(result, view, next));
  });
}
