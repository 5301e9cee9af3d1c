import type { Command } from 'commander';
import { define, type FlagsWith, optionsOf } from '../flags.js';
import { print } from '../output.js';
import { parseWhole } from '../values.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'list',
    summary: 'stored findings, worst first',
    flags: ['param', 'machines', 'db', 'json'],
    examples: ['list --limit 10', 'list --worst -m 2', 'list --policy lpt-restart -m 4 --param alpha=0.2'],
  })
    .option('--policy <name|path>', 'only this policy')
    .option('--limit <n>', 'only the worst n', parseWhole)
    .option('--worst', 'only the worst case of each policy, for each choice of parameters and machines')
    .option('--proofs', 'the proofs alone')
    .option('--bounds', 'the bounds against every policy alone')
    .action(async (flags: FlagsWith<{ limit?: number; worst?: boolean; proofs?: boolean; bounds?: boolean }>) => {
      const { list, proofs } = await import('../../api/lookup.js');
      const { listText } = await import('../lists-text.js');
      const { bestOnEach } = await import('../../engines/game-rules/bound.js');
      const isAlone = flags.json || flags.worst;
      const hasBounds = flags.bounds || !(isAlone || flags.proofs || flags.policy || flags.param);
      const bounds = hasBounds ? await (await import('../../api/bound.js')).bounds(flags) : [];
      if (flags.bounds) return print(flags, bounds, (view) => listText({ bounds }, view));
      const findings = await list(optionsOf(flags));
      const proved = isAlone && !flags.proofs ? [] : await proofs(optionsOf(flags));
      // The mark is no part of a certificate, but a script that lists proofs must see it.
      const marked = proved.map((proof) => ({ ...proof, unconfirmed: proof.unconfirmed }));
      if (flags.proofs) return print(flags, marked, (view) => listText({ proofs: proved }, view));
      return print(flags, findings, (view) => listText({ findings, proofs: proved, bounds: bestOnEach(bounds) }, view));
    });
}
