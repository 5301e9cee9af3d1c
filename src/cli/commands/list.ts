import type { Command } from 'commander';
import { define, type FlagsWith, optionsOf } from '../flags.js';
import { print } from '../output.js';
import { parseWhole } from '../values.js';

export function addList(program: Command): void {
  define(program, {
    usage: 'list',
    summary: 'stored findings, worst first',
    flags: ['param', 'machines', 'db', 'json'],
    examples: ['list --limit 10', 'list --policy lpt-restart -m 4 --param alpha=0.2'],
  })
    .option('--policy <name|path>', 'only this policy')
    .option('--limit <n>', 'only the worst n', parseWhole)
    .option('--proofs', 'the proofs alone')
    .action(async (flags: FlagsWith<{ limit?: number; proofs?: boolean }>) => {
      const { list, proofs } = await import('../../api/lookup.js');
      const { findingsTable } = await import('../results-text.js');
      const { proofsTable } = await import('../../formats/write/proof-text.js');
      const findings = await list(optionsOf(flags));
      const proved = flags.json && !flags.proofs ? [] : await proofs(optionsOf(flags));
      if (flags.proofs) return print(flags, proved, () => (proved.length ? proofsTable(proved) : 'No proofs match.'));
      const below = proved.length ? `\n\n${proofsTable(proved)}` : '';
      return print(flags, findings, () => (findings.length ? findingsTable(findings) + below : 'No findings match.'));
    });
}
