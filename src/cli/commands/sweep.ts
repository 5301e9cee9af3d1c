import type { Command } from 'commander';
import type { SweepResult } from '../../runs/hunt/sweep.js';
import { define, type FlagsWith, SEARCH_FLAGS } from '../flags.js';
import { type PrintFlags, print } from '../output.js';
import { supervised } from '../running.js';
import { type CsvFlag, csvFlag, noteNoCsv } from '../sweep-csv.js';
import { collect, parseWhole } from '../values.js';

type SweepFlags = FlagsWith<{
  machines?: number[] | 'any';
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
      const refine = flags.refine === true ? DEFAULT_REFINEMENTS : flags.refine;
      const result = await supervised({ ...flags, refine }, async (options) =>
        (await import('../../api/runs.js')).sweep(options),
      );
      await printResult(flags, result);
    });
}

export async function printResult(flags: PrintFlags & CsvFlag, result: SweepResult): Promise<void> {
  const { csv, json } = flags;
  const toFile = typeof csv === 'string' && csv !== '-';
  const table = csv === undefined ? undefined : (await import('../../formats/text/sweep-table.js')).sweepCsv(result);
  // The result is printed first, so that a file that cannot be written loses nothing.
  if (table && !toFile && !json) process.stdout.write(table);
  else await print(flags, result, async (view) => (await import('../sweep-text.js')).sweepText(result, view));
  if (table && toFile) (await import('../../formats/text/file.js')).writeOutput(csv, table);
  else if (table && json) noteNoCsv();
}
