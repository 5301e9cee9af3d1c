import type { Command } from 'commander';
import { define, type Flags } from '../flags.js';
import { print, shellWord } from '../output.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'init <file>',
    summary: 'write a working policy file to edit',
    flags: ['json'],
    examples: ['init my-rule.ts'],
  }).action(async (file: string, flags: Flags) => {
    const { init } = await import('../../api/init.js');
    await init(file);
    await print(
      flags,
      { file },
      () => `Wrote ${file}. Edit its rule, then: adversary hunt --policy ${shellWord(file)}`,
    );
  });
}
