import type { Command } from 'commander';
import { define, type FlagsWith } from '../flags.js';
import { supervised } from '../running.js';
import { type CsvFlag, csvFlag, noteNoCsv } from '../sweep-csv.js';
import { parseWhole } from '../values.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'resume',
    summary: 'continue a run; --time and --candidates count from now',
    flags: ['time', 'candidates', 'stopAt', 'workers', 'redis', 'db', 'json'],
    examples: ['resume', 'resume 3 --time 1h', 'resume 3 --max-jobs 12'],
  })
    .argument('[run]', 'default: the latest unfinished one', parseWhole)
    .option('--max-jobs <n>', "raise the run's limit on jobs", parseWhole)
    .option('--policy <path>', "the run's policy file, if it has moved")
    .addOption(csvFlag())
    .action(async (run: number | undefined, flags: FlagsWith<CsvFlag>) => {
      const { kind, result } = await supervised(flags, async (options) => {
        const { resumeTagged } = await import('../../api/runs.js');
        return resumeTagged({ ...options, run });
      });
      // Each kind of run has a command of its name, which prints its result and sets the exit code of its verdict.
      await (await import(`./${kind}.js`)).printResult(flags, result);
      if (flags.csv !== undefined && kind !== 'sweep') noteNoCsv();
    });
}
