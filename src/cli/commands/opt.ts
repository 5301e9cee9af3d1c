import type { Command } from 'commander';
import { define, FILE_FLAGS, type Flags, optionsOf } from '../flags.js';
import { print } from '../output.js';
import { stopSignal } from '../running.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'opt <file|id>',
    summary: 'the offline optimum of an instance',
    flags: ['solverTime', ...FILE_FLAGS],
    examples: ['opt instance.json', 'opt jobs.csv -m 8 --time 1m'],
  }).action(async (file: string, flags: Flags) => {
    const { optimum } = await import('../../api/instances.js');
    const { optimumText } = await import('../../formats/text/finding-text.js');
    const { ganttAxis, ganttText } = await import('../../formats/text/gantt-text.js');
    const result = await optimum(file, { ...optionsOf(flags), signal: stopSignal() });
    const { opt, optSchedule } = result;
    await print(flags, result, () =>
      [`OPT ${optimumText(result)}`, '', ganttText('OPT', optSchedule, opt.exact), ganttAxis(opt.exact)].join('\n'),
    );
  });
}
