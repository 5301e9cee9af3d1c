import { InputError, quoted } from '../errors.js';
import type { Finding } from '../findings/finding.js';
import { boundToSvg, boundToTikz } from '../formats/write/bound-figure.js';
import { boundToLatex, boundToMarkdown } from '../formats/write/bound-theorem.js';
import { toCsv } from '../formats/write/csv.js';
import { texDocument, toLatex } from '../formats/write/latex.js';
import { toMarkdown } from '../formats/write/markdown.js';
import { proofToLatex, proofToMarkdown } from '../formats/write/proof-text.js';
import { toSvg } from '../formats/write/svg.js';
import { TIKZ_PREAMBLE, toTikz } from '../formats/write/tikz.js';
import { type Bound, isBound } from '../game/bound.js';
import { LIMITS } from '../limits.js';
import { isProof, type Proof, worstOf } from '../prove/proof.js';
import { show } from './lookup.js';
import type { DatabaseOptions } from './options.js';

export type ExportFormat = 'json' | 'csv' | 'latex' | 'tikz' | 'svg' | 'markdown';

export interface ExportOptions extends DatabaseOptions {
  format: ExportFormat;
  /** Makes `latex` or `tikz` a whole document. */
  standalone?: boolean;
}

const WRITERS: Record<ExportFormat, (finding: Finding) => string> = {
  json: (finding) => `${JSON.stringify(finding, null, 2)}\n`,
  csv: toCsv,
  latex: toLatex,
  tikz: toTikz,
  svg: toSvg,
  markdown: toMarkdown,
};

const PREAMBLES: Partial<Record<ExportFormat, readonly string[]>> = {
  latex: ['\\usepackage{booktabs}'],
  tikz: TIKZ_PREAMBLE,
};

/** The other formats draw or list a proof's worst instance. */
const PROOF_WRITERS: Partial<Record<ExportFormat, (proof: Proof) => string>> = {
  json: (proof) => `${JSON.stringify(proof, null, 2)}\n`,
  latex: proofToLatex,
  markdown: proofToMarkdown,
};

const BOUND_WRITERS: Record<ExportFormat, (bound: Bound) => string> = {
  json: (bound) => `${JSON.stringify(bound, null, 2)}\n`,
  csv: () => {
    throw new InputError('a bound is a tree, which CSV cannot hold; choose json, latex, markdown, tikz or svg');
  },
  latex: boundToLatex,
  tikz: boundToTikz,
  svg: boundToSvg,
  markdown: boundToMarkdown,
};

/** Writes out a finding, a proof or a bound, or the stored one with this id. */
export async function exportFinding(input: Finding | Proof | Bound | string, options: ExportOptions): Promise<string> {
  const { format, standalone } = options;
  if (!Object.hasOwn(WRITERS, format))
    throw new InputError(`unknown format ${quoted(String(format))}; choose ${Object.keys(WRITERS).join(', ')}`);
  const subject = typeof input === 'string' ? await show<Finding | Proof | Bound>(input, options) : input;
  const preamble = standalone ? PREAMBLES[format] : undefined;
  const body = isBound(subject) ? BOUND_WRITERS[format](subject) : written(subject, format);
  return preamble ? texDocument(preamble, body) : body;
}

function written(subject: Finding | Proof, format: ExportFormat): string {
  const finding = isProof(subject) ? worstOf(subject) : subject;
  if (format !== 'json' && format !== 'csv' && finding.instance.jobs.length > LIMITS.searchJobs) {
    throw new InputError(`${format} is limited to ${LIMITS.searchJobs} jobs; use json or csv`);
  }
  return (isProof(subject) && PROOF_WRITERS[format]?.(subject)) || WRITERS[format](finding);
}
