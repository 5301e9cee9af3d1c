import type { Command } from 'commander';
import { define, FILE_FLAGS, type FlagsWith, optionsOf } from '../flags.js';
import { keepingBest } from '../running.js';
import { exportStep } from '../steps.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'sharpen <file|id>',
    summary: 'shrink an instance, find its exact limit, and store it (default: at most 10 s)',
    flags: ['policy', 'param', 'time', ...FILE_FLAGS.map((flag) => (flag === 'machines' ? 'machinesOrAny' : flag))],
    examples: ['sharpen noisy.json --policy lpt-restart', 'sharpen 3fa9c2', 'sharpen 3fa9c2 -m any'],
  }).action(async (input: string, flags: FlagsWith<{ machines?: number | 'any' }>) => {
    const { sharpen } = await import('../../api/instances.js');
    const { printFinding } = await import('../found-text.js');
    const finding = await sharpen(input, { ...optionsOf(flags), ...keepingBest('sharpening', flags) });
    await printFinding(flags, finding, exportStep(finding.id, flags));
  });
}
