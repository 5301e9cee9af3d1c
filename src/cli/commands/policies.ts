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
      const { gapsPage, policiesText } = await import('../lists-text.js');
      const { gaps } = await import('../../api/bound.js');
      if (flags.gaps) {
        const known = await gaps(flags);
        return print(flags, known, (view) => gapsPage(known, view));
      }
      const found = await policies(flags);
      // The policies are worth listing even beside a database that cannot be read.
      return print(flags, found, async (view) => policiesText(found, await gaps(flags).catch(messageOf), view));
    });
}
