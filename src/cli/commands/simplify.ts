import type { Command } from 'commander';
import { define, FILE_FLAGS, type Flags, optionsOf } from '../flags.js';
import { exportStep } from '../steps.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'simplify <id|file>',
    summary: 'turn a finding into whole numbers, certify it afresh, and store it',
    flags: ['policy', 'param', 'giveUp', ...FILE_FLAGS],
    examples: ['simplify 3fa9c2', 'simplify 3fa9c2 --give-up 0.001'],
  }).action(async (input: string, flags: Flags) => {
    const { simplify } = await import('../../api/simplify.js');
    const { printFinding } = await import('../found-text.js');
    const finding = await simplify(input, optionsOf(flags));
    await printFinding(flags, finding, exportStep(finding.id, flags));
  });
}
