import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../core/errors.js';
import { EXPORT_FORMATS, type ExportFormat, FORMAT_NAMES } from '../../formats/export-formats.js';
import { define, type FlagsWith, optionsOf } from '../flags.js';
import { deliver } from '../output.js';
import { instancePrinter } from '../running.js';
import { parseLength } from '../values.js';

function formatOf(output = ''): ExportFormat {
  const extension = extname(output).toLowerCase() || '.json';
  const format = FORMAT_NAMES.find((name) => EXPORT_FORMATS[name].extensions.includes(extension));
  if (format) return format;
  const kept = existsSync(output) ? ', which was not overwritten' : '';
  const extensions = FORMAT_NAMES.map((name) => EXPORT_FORMATS[name].extensions[0]);
  throw new InputError(
    `cannot export to ${output}${kept}: the formats are ${FORMAT_NAMES.join(', ')}. End the name in one of ` +
      `${extensions.join(', ')}, or give --format. For a PDF, run pdflatex on a --standalone export`,
  );
}

export function addCommand(program: Command): void {
  define(program, {
    usage: 'export <id>',
    summary: 'write a finding, a proof or a bound for a paper, or as a certificate',
    flags: ['output', 'reaching', 'giveUp', 'time', 'db', 'json'],
    examples: [
      'export 3fa9c2 --format latex',
      'export 3fa9c2 --format tikz --standalone -o figure.tex',
      'export 3fa9c2 --format latex --formula',
      'export 3fa9c2 --format latex --threshold 3/2',
      'export 35a8b5 --format latex --give-up 0.001 --no-lemma',
      'export 3fa9c2 -o certificate.json',
    ],
  })
    .option('--format <format>', `${FORMAT_NAMES.join(', ')} (default: from -o, or json)`)
    .option('--width <length>', 'of a figure, such as 345pt or 12cm (default: 218pt, one column of two)', parseLength)
    .option('--policy <path>', "the file of the finding's policy, for the reasons in a proof")
    .option('--formula', 'state the proposition for all parameters')
    .option('--whole', 'scale the instance or the adversary to whole numbers')
    .option('--no-lemma', "leave out a bound's model and lemma, for a paper that has them already")
    .option('--standalone', 'make latex or tikz a whole document')
    .action(
      async (
        id: string,
        flags: FlagsWith<{ format?: ExportFormat; standalone?: boolean; threshold?: string; giveUp?: string }>,
      ) => {
        const { exportFinding } = await import('../../api/export.js');
        const format = flags.format ?? formatOf(flags.output);
        const onProgress = instancePrinter('simplifying', flags);
        const content = await exportFinding(id, { ...optionsOf(flags), onProgress, format });
        await deliver({ ...flags, json: flags.json && (format !== 'json' || flags.output !== undefined) }, content);
      },
    );
}
