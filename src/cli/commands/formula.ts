import type { Command } from 'commander';
import { define, FILE_FLAGS, type Flags, optionsOf } from '../flags.js';
import { print } from '../output.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'formula <id|file>',
    summary: "a finding's limit and jobs as functions of the parameters",
    flags: ['policy', 'param', ...FILE_FLAGS],
    examples: ['formula 3fa9c2', 'formula certificate.json --json'],
  }).action(async (input: string, flags: Flags) => {
    const { formula } = await import('../../api/formula.js');
    const { formulaText } = await import('../explain-text.js');
    const result = await formula(input, optionsOf(flags));
    await print(flags, result, () => formulaText(result));
  });
}
