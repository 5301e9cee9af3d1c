import type { Command } from 'commander';
import { define, FILE_FLAGS, type Flags, optionsOf } from '../flags.js';
import { print } from '../output.js';
import { inputWords, storedWords } from '../steps.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'formula <id|file>',
    summary: "a finding's limit and jobs as functions of the parameters (default: at most 60 s)",
    flags: ['policy', 'param', 'time', ...FILE_FLAGS],
    examples: ['formula 3fa9c2', 'formula certificate.json --json'],
  }).action(async (input: string, flags: Flags) => {
    const { formula } = await import('../../api/formula.js');
    const { formulaText } = await import('../formula-text.js');
    const result = await formula(input, optionsOf(flags));
    const next = result.finding.id.startsWith(input)
      ? { purpose: 'for a paper', command: `export ${storedWords(result.finding, flags)} --format latex --formula` }
      : { purpose: 'to store it for an export', command: `sharpen ${inputWords(input, flags)}` };
    await print(flags, result, (view) => formulaText(result, view, next));
  });
}
