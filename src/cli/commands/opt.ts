import type { Command } from 'commander';
import { define, FILE_FLAGS, type Flags, optionsOf } from '../flags.js';
import { print } from '../output.js';
import { pageText } from '../page.js';
import { stopSignal } from '../running.js';
import { inputWords } from '../steps.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'opt <file|id>',
    summary: 'the offline optimum of an instance',
    flags: ['solverTime', ...FILE_FLAGS],
    examples: ['opt instance.json', 'opt jobs.csv -m 8 --time 1m'],
  }).action(async (file: string, flags: Flags) => {
    const { optimum } = await import('../../api/instances.js');
    const { optimumText } = await import('../../formats/text/finding-text.js');
    const { ganttText } = await import('../../formats/text/gantt-text.js');
    const result = await optimum(file, { ...optionsOf(flags), signal: stopSignal() });
    const { opt, optSchedule } = result;
    await print(flags, result, (view) =>
      pageText(view, {
        answer: [`OPT is ${optimumText(result)}.`],
        body: [ganttText({ OPT: optSchedule }, opt.exact, view.width)],
        next: { purpose: 'to run a policy on it', command: `eval ${inputWords(file, flags)}` },
      }),
    );
  });
}
