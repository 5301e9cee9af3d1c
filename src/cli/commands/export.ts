import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import type { Command } from 'commander';
import type { ExportFormat } from '../../api/export.js';
import { InputError } from '../../core/errors.js';
import { define, type FlagsWith, optionsOf } from '../flags.js';
import { deliver } from '../output.js';
import { parseLength } from '../values.js';

const BY_EXTENSION: Record<string, ExportFormat> = {
  '': 'json',
  '.json': 'json',
  '.csv': 'csv',
  '.tex': 'latex',
  '.tikz': 'tikz',
  '.svg': 'svg',
  '.md': 'markdown',
  '.markdown': 'markdown',
};

function formatOf(output = ''): ExportFormat {
  const format = BY_EXTENSION[extname(output).toLowerCase()];
  if (format) return format;
  const kept = existsSync(output) ? ', which was not overwritten' : '';
  throw new InputError(
    `cannot export to ${output}${kept}: the formats are json, csv, latex, tikz, svg and markdown. End the name in ` +
      '.json, .csv, .tex, .tikz, .svg or .md, or give --format. For a PDF, run pdflatex on a --standalone export',
  );
}

export function addCommand(program: Command): void {
  define(program, {
    usage: 'export <id>',
    summary: 'write a finding, a proof or a bound for a paper, or as a certificate',
    flags: ['output', 'giveUp', 'db', 'json'],
    examples: [
      'export 3fa9c2 --format latex',
      'export 3fa9c2 --format tikz --standalone -o figure.tex',
      'export 3fa9c2 --format latex --formula',
      'export 3fa9c2 -o certificate.json',
    ],
  })
    .option('--format <format>', 'json, csv, latex, tikz, svg or markdown (default: from -o, or json)')
    .option('--width <length>', 'of a figure, such as 345pt or 12cm (default: 218pt, one column of two)', parseLength)
    .option('--policy <path>', "the file of the finding's policy, for the reasons in a proof")
    .option('--formula', 'state the proposition for all parameters')
    .option('--whole', 'scale the instance to whole numbers')
    .option('--standalone', 'make latex or tikz a whole document')
    .action(async (id: string, flags: FlagsWith<{ format?: ExportFormat; standalone?: boolean }>) => {
      const { exportFinding } = await import('../../api/export.js');
      const format = flags.format ?? formatOf(flags.output);
      const content = await exportFinding(id, { ...optionsOf(flags), format });
      await deliver({ ...flags, json: flags.json && (format !== 'json' || flags.output !== undefined) }, content);
    });
}
