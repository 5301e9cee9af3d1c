import type { Command } from 'commander';
import { wrap } from '../../formats/text/wrap.js';
import { define, type FlagsWith, optionsOf } from '../flags.js';
import { exitCodeOf, print } from '../output.js';
import { pageText } from '../page.js';

/** A field that several entries of a list share is named once, as in `cells[*].seconds`. */
function folded(fields: readonly string[]): string {
  const names = new Map<string, string>();
  for (const field of fields) {
    const pattern = field.replace(/\[\d+\]/g, '[*]');
    names.set(pattern, names.has(pattern) ? pattern : field);
  }
  return [...names.values()].join(', ');
}

export function addCommand(program: Command): void {
  define(program, {
    usage: 'verify [files...]',
    summary: 're-check certificates and results from scratch; exits 1 if a claim is false, 4 if one is skipped',
    flags: ['policies', 'solverTime', 'workers', 'json'],
    examples: ['verify certificate.json', 'verify --db results/hunts.db --policy ./my-rule.ts'],
  })
    .option('--db <file>', 're-check every finding, proof and bound in this database')
    .action(async (files: string[], flags: FlagsWith<{ policy?: string[] }>) => {
      const { verify } = await import('../../api/verify.js');
      const { verificationsText } = await import('../results-text.js');
      const result = await verify(files, { ...optionsOf(flags), policies: flags.policy });
      const { results, unchecked } = result;
      const [passed, skipped] = (['ok', 'skipped'] as const).map((key) => results.filter((one) => one[key]).length);
      const counts = Object.entries({ skipped, failed: results.length - passed - skipped });
      const rest = counts.flatMap(([word, count]) => (count ? `, ${count} ${word}` : [])).join('');
      process.exitCode = exitCodeOf(results);
      const omitted = unchecked.map(({ source, fields }) => `Not checked in ${source}: ${folded(fields)}.`);
      const shown = flags.verbose ? results : results.filter(({ ok }) => !ok);
      await print({ ...flags, policy: undefined }, result, (view) =>
        pageText(view, {
          answer: [`${passed} of ${results.length} verified${rest}.`],
          body: [verificationsText(shown, view), wrap(omitted.join('\n'), view.width, '  ')],
        }),
      );
    });
}
