import type { Command } from 'commander';
import { define, type Flags } from '../flags.js';
import { print } from '../output.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'runs',
    summary: 'runs of every kind, and whether each is still live',
    flags: ['db', 'json'],
    examples: ['runs'],
  }).action(async (flags: Flags) => {
    const { runs } = await import('../../api/lookup.js');
    const { runsText } = await import('../lists-text.js');
    const found = await runs(flags);
    await print(flags, found, (view) => runsText(found, view));
  });
}
