import type { Command } from 'commander';
import { define, type FlagsWith, optionsOf } from '../flags.js';
import { dbFlag, exitCodeOf, print } from '../output.js';
import { pageText } from '../page.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'merge <databases...>',
    summary: 'verify findings, proofs and bounds, and copy them into --db; exits 1 if any is false',
    flags: ['policies', 'solverTime', 'workers', 'db', 'json'],
    examples: ['merge task-*.db --db all.db'],
  }).action(async (sources: string[], flags: FlagsWith<{ policy?: string[] }>) => {
    const { merge } = await import('../../api/merge.js');
    const { verificationsText } = await import('../results-text.js');
    const result = await merge(sources, { ...optionsOf(flags), policies: flags.policy });
    const { findings, proofs, bounds, runs, rejected } = result;
    process.exitCode = exitCodeOf(rejected);
    const counts = `New findings: ${findings}. New proofs: ${proofs}. New bounds: ${bounds}. New runs: ${runs}. Left out: ${rejected.length}.`;
    await print({ ...flags, policy: undefined }, result, (view) =>
      pageText(view, {
        answer: [counts],
        body: [verificationsText(rejected, view)],
        next: { purpose: 'for the worst cases', command: `list --worst${dbFlag(flags.db)}` },
      }),
    );
  });
}
