import type { Command } from 'commander';
import { InputError } from '../../core/errors.js';
import { define, type FlagsWith, optionsOf } from '../flags.js';
import { print } from '../output.js';
import { explainStep, storedWords } from '../steps.js';
import { parseWhole } from '../values.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'catalog [name]',
    summary: 'list the known counterexamples, or build, evaluate and store one',
    flags: ['policy', 'param', 'machines', 'db', 'json'],
    examples: ['catalog', 'catalog candidate-4 -m 6', 'catalog lpt-tight --policy ./my-rule.ts', 'catalog --all'],
  })
    .option('--jobs <n>', 'the number of jobs of candidate-5 (default: 10)', parseWhole)
    .option('--xi <number>', 'the small number ξ (default: 1e-6)')
    .option('--all', 'store them all')
    .option('--adversaries', 'list the adversaries against every policy, for bound and duel')
    .action(
      async (
        name: string | undefined,
        flags: FlagsWith<{ jobs?: number; xi?: string; all?: boolean; adversaries?: boolean }>,
      ) => {
        const { catalog, construct, constructAll } = await import('../../api/constructions.js');
        const { printFinding } = await import('../found-text.js');
        const { catalogText, listText } = await import('../lists-text.js');
        if (name !== undefined && flags.all) throw new InputError('give a name or --all, not both');
        const { adversaries, bound } = await import('../../api/bound.js');
        const { boundText } = await import('../bound-text.js');
        if (flags.adversaries && (name !== undefined || flags.all))
          throw new InputError('--adversaries only lists them');
        if (flags.adversaries) return print(flags, adversaries(), (view) => catalogText([], adversaries(), view));
        if (name !== undefined && adversaries().some((entry) => entry.name === name)) {
          if (flags.policy ?? flags.param)
            throw new InputError(`to play ${name} against a policy, use duel --adversary ${name}`);
          const given = await bound(name, optionsOf(flags));
          return print(flags, given, (view) => boundText(given, view));
        }
        if (name !== undefined) {
          const finding = await construct(name, optionsOf(flags));
          return printFinding(flags, finding, explainStep(storedWords(finding, flags)));
        }
        if (flags.all) {
          const findings = await constructAll(optionsOf(flags));
          return print(flags, findings, (view) => listText({ findings }, view));
        }
        return print(flags, catalog(), (view) => catalogText(catalog(), adversaries(), view));
      },
    );
}
