import type { Command } from 'commander';
import { define, type FlagsWith, optionsOf } from '../flags.js';
import { EXIT, print } from '../output.js';

export function addMerge(program: Command): void {
  define(program, {
    usage: 'merge <databases...>',
    summary: 'verify findings and proofs, and copy them into --db; exits 1 if any is left out',
    flags: ['policies', 'solverTime', 'workers', 'db', 'json'],
    examples: ['merge task-*.db --db all.db'],
  }).action(async (sources: string[], flags: FlagsWith<{ policy?: string[] }>) => {
    const { merge } = await import('../../api/merge.js');
    const { verificationText } = await import('../results-text.js');
    const result = await merge(sources, { ...optionsOf(flags), policies: flags.policy });
    const { findings, proofs, runs, rejected } = result;
    if (rejected.length > 0) process.exitCode = EXIT.no;
    await print(flags, result, () =>
      [
        ...rejected.map(verificationText),
        `New findings: ${findings}. New proofs: ${proofs}. New runs: ${runs}. Left out: ${rejected.length}.`,
      ].join('\n'),
    );
  });
}
