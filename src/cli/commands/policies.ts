import type { Command } from 'commander';
import { messageOf } from '../../core/errors.js';
import { define, type FlagsWith } from '../flags.js';
import { print } from '../output.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'policies',
    summary: 'the built-in policies, their parameters and proven bounds',
    flags: ['db', 'json'],
    examples: ['policies', 'policies --policy ./my-rule.ts'],
  })
    .option('--policy <name|path>', 'describe only this one')
    .option('--gaps', 'only the best bounds against every policy, and how far the best policy is from them')
    .action(async (flags: FlagsWith<{ gaps?: boolean }>) => {
      const { policies } = await import('../../api/policy.js');
      const { policyText } = await import('../results-text.js');
      const { gaps } = await import('../../api/bound.js');
      const { gapsText } = await import('../../formats/text/bound-text.js');
      if (flags.gaps) {
        const known = await gaps(flags);
        return print(flags, known, () => gapsText(known));
      }
      const found = await policies(flags);
      // The policies are worth listing even beside a database that cannot be read.
      const below = (): Promise<string> => gaps(flags).then(gapsText, (error) => `No bounds: ${messageOf(error)}`);
      return print(flags, found, async () => [...found.map(policyText), await below()].join('\n\n'));
    });
}
