import type { Command } from 'commander';
import { InputError } from '../../core/errors.js';
import { define, type FlagsWith } from '../flags.js';
import { deliver } from '../output.js';
import { parseWhole } from '../values.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'report',
    summary: "one self-contained HTML page, or with -o FILE.svg a sweep's heat map",
    flags: ['output', 'db', 'json'],
    examples: ['report -o report.html', 'report -o heat-map.svg --run 3 -m 2'],
  })
    .option('--run <n>', 'the sweep to draw as SVG (default: the latest)', parseWhole)
    .option('-m, --machines <n>', 'draw only this number of machines', parseWhole)
    .action(async (flags: FlagsWith<{ run?: number }>) => {
      const { heatMap, report } = await import('../../api/report.js');
      const isSvg = /\.svg$/i.test(flags.output ?? '');
      if (!isSvg && (flags.run ?? flags.machines) !== undefined)
        throw new InputError('--run and -m choose a heat map, so they need -o FILE.svg');
      await deliver(
        { ...flags, output: flags.output ?? 'report.html' },
        await (isSvg ? heatMap(flags) : report(flags)),
      );
    });
}
