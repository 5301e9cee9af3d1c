import type { Command } from 'commander';
import { define, type FlagsWith, optionsOf } from '../flags.js';
import { EXIT, print } from '../output.js';

export function addCommand(program: Command): void {
  define(program, {
    usage: 'verify [files...]',
    summary: 're-check certificates from scratch; exits 1 unless all pass',
    flags: ['policies', 'solverTime', 'workers', 'json'],
    examples: ['verify certificate.json', 'verify --db results/hunts.db --policy ./my-rule.ts'],
  })
    .option('--db <file>', 're-check every finding, proof and bound in this database')
    .action(async (files: string[], flags: FlagsWith<{ policy?: string[] }>) => {
      const { verify } = await import('../../api/verify.js');
      const { verificationText } = await import('../results-text.js');
      const result = await verify(files, { ...optionsOf(flags), policies: flags.policy });
      const { ok, results } = result;
      const [passed, skipped] = (['ok', 'skipped'] as const).map((key) => results.filter((one) => one[key]).length);
      const counts = Object.entries({ skipped, failed: results.length - passed - skipped });
      const rest = counts.flatMap(([word, count]) => (count ? `, ${count} ${word}` : [])).join('');
      if (!ok) process.exitCode = EXIT.no;
      await print(flags, result, () =>
        [...results.map(verificationText), `${passed} of ${results.length} verified${rest}.`].join('\n'),
      );
    });
}
