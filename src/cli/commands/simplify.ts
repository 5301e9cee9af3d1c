import type { Command } from 'commander';
import { define, FILE_FLAGS, type FlagsWith, optionsOf } from '../flags.js';
import { keepingBest } from '../running.js';
import { exportStep } from '../steps.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'simplify <id|file>',
    summary: 'make a finding simpler and its numbers whole, and store it (default: at most 60 s)',
    flags: ['policy', 'param', 'reaching', 'giveUp', 'time', ...FILE_FLAGS],
    examples: ['simplify 3fa9c2', 'simplify 3fa9c2 --threshold 3/2', 'simplify 3fa9c2 --give-up 0.001'],
  }).action(async (input: string, flags: FlagsWith<{ threshold?: string; giveUp?: string }>) => {
    const { simplify } = await import('../../api/simplify.js');
    const { printFinding } = await import('../found-text.js');
    const finding = await simplify(input, { ...optionsOf(flags), ...keepingBest('simplifying', flags) });
    await printFinding(flags, finding, exportStep(finding.id, flags));
  });
}
