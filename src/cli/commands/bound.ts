import type { Command } from 'commander';
import type { GivenBoundResult } from '../../api/bound.js';
import { InputError } from '../../core/errors.js';
import type { BoundResult } from '../../runs/bound/result.js';
import { define, type FlagsWith, optionsOf } from '../flags.js';
import { type PrintFlags, print } from '../output.js';
import { supervised } from '../running.js';
import { parseWhole } from '../values.js';

const SEARCH_ONLY = ['maxBatches', 'maxJobs', 'candidates', 'seed', 'workers', 'islands', 'cold'] as const;

export function addCommand(program: Command): void {
  define(program, {
    usage: 'bound',
    summary: 'a lower bound against every policy: search for an adversary (default: 2 machines, 10 s), or check one',
    flags: ['machines', 'time', 'candidates', 'seed', 'workers', 'islands', 'cold', 'redis', 'db', 'json'],
    examples: ['bound -m 3 --time 10m', 'bound sqrt17 -m 8', 'bound my-adversary.json --sharpen'],
  })
    .argument('[adversary]', 'a file, a name in the catalogue, or the id of a bound')
    .option('--sharpen', "drop the given adversary's needless jobs, and find its best numbers")
    .option('--max-jobs <n>', 'the most jobs in one play (default: 4m+6)', parseWhole)
    .option('--max-batches <n>', 'the most batches of equal jobs in the whole tree (default: 12)', parseWhole)
    .action(async (source: string | undefined, flags: FlagsWith<{ sharpen?: boolean; maxBatches?: number }>) => {
      const stray = SEARCH_ONLY.find((name) => flags[name] !== undefined)?.replace(/[A-Z]/, '-$&');
      if (source !== undefined && stray)
        throw new InputError(`--${stray.toLowerCase()} is for a search; leave it out, or give no adversary`);
      if (source === undefined && flags.sharpen)
        throw new InputError('--sharpen needs an adversary; a search sharpens its result anyway');
      const load = (): Promise<typeof import('../../api/bound.js')> => import('../../api/bound.js');
      const result =
        source === undefined
          ? await supervised(flags, async (options) => (await load()).bound(options))
          : await (await load()).bound(source, optionsOf(flags));
      await printResult(flags, result);
    });
}

export async function printResult(flags: PrintFlags, result: BoundResult | GivenBoundResult): Promise<void> {
  await print(flags, result, async (view) => (await import('../bound-text.js')).boundText(result, view));
}
