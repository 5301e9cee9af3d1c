import type { Command } from 'commander';
import { InputError } from '../../core/errors.js';
import { define, type FlagsWith, optionsOf } from '../flags.js';
import { explainStep, storedWords } from '../steps.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'duel',
    summary: 'play an adaptive adversary against a policy (default: the √1.5 adversary on two machines)',
    flags: ['policy', 'param', 'machines', 'checkerTime', 'db', 'json'],
    examples: ['duel --policy sleepy', 'duel --param alpha=2/5', 'duel --adversary sqrt17 -m 4'],
  })
    .option('--adversary <name|id|file>', 'a name in the catalogue, the id of a bound, or a file')
    .action(async (flags: FlagsWith<{ adversary?: string }>) => {
      if (flags.adversary === undefined && (flags.machines ?? 2) !== 2)
        throw new InputError('the √1.5 adversary plays on 2 machines only; for more, add --adversary sqrt17');
      const { duel } = await import('../../api/constructions.js');
      const { printFinding } = await import('../found-text.js');
      const result = await duel(optionsOf(flags));
      await printFinding(flags, result, explainStep(storedWords(result, flags)), result.duel.explanation);
    });
}
