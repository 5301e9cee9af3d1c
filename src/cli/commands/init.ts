import type { Command } from 'commander';
import { define, type Flags } from '../flags.js';
import { print, shellWord } from '../output.js';
import { pageText } from '../page.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'init <file>',
    summary: 'write a working policy file to edit',
    flags: ['json'],
    examples: ['init my-rule.ts'],
  }).action(async (file: string, flags: Flags) => {
    const { init } = await import('../../api/init.js');
    await init(file);
    const next = { purpose: 'once you have edited its rule', command: `hunt --policy ${shellWord(file)}` };
    await print(flags, { file }, (view) => pageText(view, { answer: [`Wrote ${file}.`], next }));
  });
}
