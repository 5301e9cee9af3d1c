import { InputError, quoted } from '../core/errors.js';
import type { Finding } from '../core/findings/finding.js';
import { LIMITS } from '../core/limits.js';
import { arrivalOrder, parseInstance } from '../core/model/instance.js';
import { narrate, storyOf } from '../engines/explain/narrate.js';
import { type Bound, isBound } from '../engines/game-rules/bound.js';
import { contradictionOf, isProof, type Proof, worstOf } from '../engines/prover/proof.js';
import { boundToSvg, boundToTikz } from '../formats/figures/bound-figure.js';
import { toSvg } from '../formats/figures/svg.js';
import { fittedToPage, TIKZ_PREAMBLE, toTikz } from '../formats/figures/tikz.js';
import { boundToLatex, boundToMarkdown } from '../formats/paper/bound.js';
import { formulaToLatex, formulaToMarkdown } from '../formats/paper/formula.js';
import { TEX_PREAMBLE, texDocument, toLatex } from '../formats/paper/latex.js';
import { toMarkdown } from '../formats/paper/markdown.js';
import { proofToLatex, proofToMarkdown } from '../formats/paper/proof.js';
import { toCsv } from '../formats/text/csv.js';
import type { DatabaseOptions, NoticeOptions } from '../runs/engine/options.js';
import { checkedFormula } from './formula.js';
import { findingFor } from './instances.js';
import { show } from './lookup.js';
import { inWholeNumbers } from './simplify.js';

export type ExportFormat = 'json' | 'csv' | 'latex' | 'tikz' | 'svg' | 'markdown';

export interface ExportOptions extends DatabaseOptions, NoticeOptions {
  format: ExportFormat;
  /** Makes `latex` or `tikz` a whole document. */
  standalone?: boolean;
  /** Of a figure, in points. The default fits a column of a two-column article. */
  width?: number;
  /** The file of the finding's policy, if it is your own. Without it, a proof gives no reasons. */
  policy?: string;
  /** States the proposition for all parameters, as `formula` finds it. */
  formula?: boolean;
  /** Scales the finding to whole numbers first, as `simplify` does. */
  whole?: boolean;
  giveUp?: string | number;
}

const FIGURE_WIDTHS = { least: 180, most: 2000 };

const PREAMBLES: Partial<Record<ExportFormat, readonly string[]>> = { latex: TEX_PREAMBLE, tikz: TIKZ_PREAMBLE };

/** The other formats draw or list a proof's worst instance. */
const PROOF_WRITERS: Partial<Record<ExportFormat, (proof: Proof) => string>> = {
  json: (proof) => `${JSON.stringify(proof, null, 2)}\n`,
  latex: proofToLatex,
  markdown: proofToMarkdown,
};

const BOUND_WRITERS: Record<ExportFormat, (bound: Bound, width?: number) => string> = {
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
  if (!Object.hasOwn(BOUND_WRITERS, format))
    throw new InputError(`unknown format ${quoted(String(format))}; choose ${Object.keys(BOUND_WRITERS).join(', ')}`);
  const { width } = options;
  if (width !== undefined && !(width >= FIGURE_WIDTHS.least && width <= FIGURE_WIDTHS.most))
    throw new InputError(
      `a figure's width must be from ${FIGURE_WIDTHS.least} to ${FIGURE_WIDTHS.most} pt, not ${width}`,
    );
  const subject = typeof input === 'string' ? await show<Finding | Proof | Bound>(input, options) : input;
  const preamble = standalone ? PREAMBLES[format] : undefined;
  const body = isBound(subject) ? BOUND_WRITERS[format](subject, width) : await written(subject, options);
  return preamble ? texDocument(preamble, format === 'tikz' ? fittedToPage(body) : body) : body;
}

async function written(subject: Finding | Proof, options: ExportOptions): Promise<string> {
  const { format, width, policy, formula, whole, giveUp } = options;
  const isWords = format === 'latex' || format === 'markdown';
  const isChanged = whole || giveUp !== undefined;
  if (isProof(subject) && subject.contradictedBy && format !== 'json') throw new InputError(contradictionOf(subject));
  const proof = isProof(subject) && !formula && !isChanged && PROOF_WRITERS[format]?.(subject);
  if (proof) return proof;
  const given = isProof(subject) ? worstOf(subject) : subject;
  if (format !== 'json' && format !== 'csv' && given.instance.jobs.length > LIMITS.searchJobs) {
    throw new InputError(`${format} is limited to ${LIMITS.searchJobs} jobs; use json or csv`);
  }
  if (formula && (!isWords || isChanged))
    throw new InputError('--formula is for latex and markdown, without --whole or --give-up');
  if (formula && arrivalOrder(parseInstance(given.instance).jobs).some((job, place) => job !== place))
    throw new InputError(`--formula needs the jobs in order of arrival; run "adversary sharpen ${given.id}" first`);
  const own = policy !== undefined || formula || isChanged ? await findingFor(given, { policy }) : undefined;
  if (own && own.finding.policy.hash !== given.policy.hash)
    throw new InputError(`${policy} is not the policy of finding ${given.id}`);
  const finding = own && isChanged ? await inWholeNumbers(own.target, own.finding, giveUp) : given;
  if (format === 'json') return `${JSON.stringify(finding, null, 2)}\n`;
  if (format === 'csv') return toCsv(finding);
  if (!isWords) return (format === 'svg' ? toSvg : toTikz)(finding, width);
  const story = own ? narrate(own.target, finding) : storyOf(finding);
  if (!story.rule && finding.policy.hash)
    options.onNotice?.("give the policy's file with --policy, and the proof will say why it acts so");
  if (own && formula)
    return (format === 'latex' ? formulaToLatex : formulaToMarkdown)(
      finding,
      checkedFormula(own.target, finding),
      story,
    );
  return (format === 'latex' ? toLatex : toMarkdown)(finding, story);
}
