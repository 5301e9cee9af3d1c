import type { Command } from 'commander';
import { define, type FlagsWith, optionsOf } from '../flags.js';
import { exitCodeOf, print } from '../output.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'merge <databases...>',
    summary: 'verify findings, proofs and bounds, and copy them into --db; exits 1 if any is false',
    flags: ['policies', 'solverTime', 'workers', 'db', 'json'],
    examples: ['merge task-*.db --db all.db'],
  }).action(async (sources: string[], flags: FlagsWith<{ policy?: string[] }>) => {
    const { merge } = await import('../../api/merge.js');
    const { verificationText } = await import('../results-text.js');
    const result = await merge(sources, { ...optionsOf(flags), policies: flags.policy });
    const { findings, proofs, bounds, runs, rejected } = result;
    process.exitCode = exitCodeOf(rejected);
    await print(flags, result, () =>
      [
        ...rejected.map(verificationText),
        `New findings: ${findings}. New proofs: ${proofs}. New bounds: ${bounds}. New runs: ${runs}. Left out: ${rejected.length}.`,
      ].join('\n'),
    );
  });
}
