import type { Command } from 'commander';
import { define, type FlagsWith, optionsOf, SEARCH_FLAGS } from '../flags.js';
import { supervised } from '../running.js';
import { csvFlag, printWithCsv } from '../sweep-csv.js';
import { collect, parseWhole } from '../values.js';

type SweepFlags = FlagsWith<{
  machines?: number[];
  grid: string[];
  refine?: number | true;
  threshold?: string;
  csv?: string | true;
}>;

const DEFAULT_REFINEMENTS = 2;

export function addCommand(program: Command): void {
  define(program, {
    usage: 'sweep',
    summary: 'hunt over a grid of parameters; the budget is for the whole grid (default: 60 s)',
    flags: ['policy', 'param', 'machineList', ...SEARCH_FLAGS],
    examples: [
      'sweep --grid alpha=0.05:0.45:0.05 --grid beta=0.05:0.45:0.05 --time 2m',
      'sweep --policy sleepy --grid alpha=0.1,0.2,1/3 -m 2..4 --threshold 3/2 --csv sleepy.csv',
    ],
  })
    .requiredOption('--grid <name=from:to:step>', 'or name=a,b,c; once or twice', collect)
    .option(
      '--refine [times]',
      `halve the step around the best cell (default: ${DEFAULT_REFINEMENTS} times)`,
      parseWhole,
    )
    .option('--threshold <ratio>', 'mark the cells that reach this ratio')
    .addOption(csvFlag())
    .action(async (flags: SweepFlags) => {
      const result = await supervised(flags, async (running) => {
        const { sweep } = await import('../../api/search.js');
        return sweep({
          ...optionsOf(flags),
          ...running,
          refine: flags.refine === true ? DEFAULT_REFINEMENTS : flags.refine,
        });
      });
      await printWithCsv(flags, result);
    });
}
