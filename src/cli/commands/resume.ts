import type { Command } from 'commander';
import { define, type FlagsWith, optionsOf } from '../flags.js';
import { supervised } from '../running.js';
import { csvFlag, printWithCsv } from '../sweep-csv.js';
import { parseWhole } from '../values.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'resume',
    summary: 'continue a run; --time and --candidates count from now',
    flags: ['time', 'candidates', 'stopAt', 'workers', 'redis', 'db', 'json'],
    examples: ['resume', 'resume 3 --time 1h'],
  })
    .argument('[run]', 'default: the latest unfinished one', parseWhole)
    .option('--policy <path>', "the run's policy file, if it has moved")
    .addOption(csvFlag())
    .action(async (run: number | undefined, flags: FlagsWith<{ csv?: string | true }>) => {
      const result = await supervised(flags, async (running) => {
        const { resume } = await import('../../runs/start.js');
        return resume({ ...optionsOf(flags), ...running, run });
      });
      await printWithCsv(flags, result);
    });
}
