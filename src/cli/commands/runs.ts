import type { Command } from 'commander';
import { define, type Flags } from '../flags.js';
import { print } from '../output.js';
import { parseWhole } from '../values.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'runs',
    summary: 'runs of every kind, or how one of them stands, live or ended',
    flags: ['db', 'json'],
    examples: ['runs', 'runs 3'],
  })
    .argument('[run]', 'the number of one run', parseWhole)
    .action(async (run: number | undefined, flags: Flags) => {
      if (run !== undefined) return printRun(flags, run);
      const { runs } = await import('../../api/lookup.js');
      const { runsText } = await import('../lists-text.js');
      const found = await runs(flags);
      await print(flags, found, (view) => runsText(found, view));
    });
}

export async function printRun(flags: Flags, run: number): Promise<void> {
  const { resultWithStatus, standing } = await import('../../api/lookup.js');
  const found = await standing(run, flags);
  await (await import('../standing-text.js')).printStanding(flags, found, resultWithStatus(found));
}
