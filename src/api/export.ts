import { InputError, quoted } from '../core/errors.js';
import type { Finding } from '../core/findings/finding.js';
import { LIMITS } from '../core/limits.js';
import { arrivalOrder, parseInstance } from '../core/model/instance.js';
import type { Target } from '../core/policies/target.js';
import { narrate, storyOf } from '../engines/explain/narrate.js';
import type { Story } from '../engines/explain/story.js';
import type { Bound } from '../engines/game-rules/bound.js';
import { contradictionOf, type Proof, worstOf } from '../engines/prover/proof.js';
import { type ExportFormat, FIGURE_FORMATS, FORMAT_NAMES, formatsWith, writerOf } from '../formats/export-formats.js';
import { listed } from '../formats/text/notation.js';
import type { Writer } from '../formats/writer.js';
import type { DatabaseOptions } from '../runs/engine/options.js';
import { type Certificate, tagged } from '../store/certificates.js';
import { checkedFormula } from './formula.js';
import { findingFor } from './instances.js';
import { storedCertificate } from './lookup.js';
import { inWholeNumbers, type SimplerOptions } from './simplify.js';

export interface ExportOptions extends DatabaseOptions, Omit<SimplerOptions, 'machines'> {
  format: ExportFormat;
  /** Makes `latex` or `tikz` a whole document. */
  standalone?: boolean;
  /** Of a figure, in points. The default fits a column of a two-column article. */
  width?: number;
  /** The file of the finding's policy, if it is your own. Without it, a proof gives no reasons. */
  policy?: string;
  /** States the proposition for all parameters, as `formula` finds it. */
  formula?: boolean;
  /** Scales the finding or the bound to whole numbers first, as `simplify` does. */
  whole?: boolean;
  /** With `false`, a bound comes without the model and the lemma, for a paper that has them from another. */
  lemma?: boolean;
}

const FIGURE_WIDTHS = { least: 180, most: 2000 };

/** Writes out a finding, a proof or a bound, or the stored one with this id. */
export async function exportFinding(input: Finding | Proof | Bound | string, options: ExportOptions): Promise<string> {
  const { format, standalone } = options;
  if (!FORMAT_NAMES.includes(format))
    throw new InputError(`unknown format ${quoted(String(format))}; choose ${FORMAT_NAMES.join(', ')}`);
  const { width } = options;
  if (width !== undefined && !(width >= FIGURE_WIDTHS.least && width <= FIGURE_WIDTHS.most))
    throw new InputError(
      `a figure's width must be from ${FIGURE_WIDTHS.least} to ${FIGURE_WIDTHS.most} pt, not ${width}`,
    );
  const subject = typeof input === 'string' ? await storedCertificate(input, options) : tagged(input);
  const writer = await writerOf(format);
  if (options.lemma === false && (subject.kind !== 'bound' || !writer.boundWithoutLemma))
    throw new InputError(`--no-lemma is for a bound, as ${listed(await formatsWith('boundWithoutLemma'), 'or')}`);
  if (width !== undefined && !FIGURE_FORMATS.includes(format)) {
    const rule = `--width is for ${listed(FIGURE_FORMATS)}`;
    if (subject.kind === 'bound') throw new InputError(rule);
    // Scripts that give every format of a finding the same flags keep working.
    options.onNotice?.(`${rule}, so it has no effect here`);
  }
  const body = await written(writer, subject, options);
  return standalone && writer.standalone ? writer.standalone(body) : body;
}

function written(writer: Writer, { kind, value }: Certificate, options: ExportOptions): Promise<string> {
  switch (kind) {
    case 'finding':
      return writtenFinding(writer, value, options);
    case 'proof':
      return writtenProof(writer, value, options);
    case 'bound':
      return writtenBound(writer, value, options);
  }
}

function simplerFlagOf({ threshold, giveUp }: ExportOptions): string | false {
  return threshold !== undefined ? '--threshold' : giveUp !== undefined && '--give-up';
}

/** A format or an option that is not for proofs gets the worst instance. */
async function writtenProof(writer: Writer, proof: Proof, options: ExportOptions): Promise<string> {
  const { format, formula, whole } = options;
  if (proof.contradictedBy && format !== 'json') throw new InputError(contradictionOf(proof));
  const worst = worstOf(proof);
  // A scaled instance is still tight, but a certificate must keep its own.
  const flag = formula ? '--formula' : simplerFlagOf(options) || (whole && writer.isData && '--whole');
  if (writer.proof && !flag) {
    const { finding, story } = await prepared(worst, options, `proof ${proof.id}`);
    return writer.proof(proof, { tight: finding, story });
  }
  const body = await writtenFinding(writer, worst, options);
  if (writer.proof)
    options.onNotice?.(`with ${flag}, this is the proof's worst instance alone, which is a lower bound`);
  return body;
}

async function writtenBound(writer: Writer, given: Bound, options: ExportOptions): Promise<string> {
  const { format, width, policy, formula, whole, giveUp, lemma, onNotice } = options;
  if (!writer.bound) {
    const others = listed(await formatsWith('bound'), 'or');
    throw new InputError(`a bound is a tree, which ${format.toUpperCase()} cannot hold; choose ${others}`);
  }
  if (options.threshold !== undefined) throw new InputError('--threshold is not for a bound; use --give-up');
  if (formula || policy !== undefined)
    throw new InputError(
      `${formula ? '--formula' : '--policy'} is not for a bound, which holds for every policy and has no parameters`,
    );
  const isChanged = whole || giveUp !== undefined;
  const bound = isChanged ? (await import('./whole-bound.js')).boundInWholeNumbers(given, options) : given;
  const body =
    lemma === false && writer.boundWithoutLemma ? writer.boundWithoutLemma(bound) : writer.bound(bound, width);
  if (onNotice && giveUp === undefined && !writer.isData) {
    const smaller = (await import('./whole-bound.js')).smallerFormOf(bound);
    if (smaller) onNotice(smaller);
  }
  return body;
}

async function writtenFinding(writer: Writer, given: Finding, options: ExportOptions): Promise<string> {
  const { format, width, formula, whole } = options;
  const isChanged = whole || simplerFlagOf(options);
  if (!writer.isData && given.instance.jobs.length > LIMITS.searchJobs) {
    throw new InputError(
      `${format} is limited to ${LIMITS.searchJobs} jobs; use ${listed(await formatsWith('isData'), 'or')}`,
    );
  }
  if (formula && (!writer.formula || isChanged))
    throw new InputError(
      `--formula is for ${listed(await formatsWith('formula'))}, without --whole, --give-up or --threshold`,
    );
  if (formula && arrivalOrder(parseInstance(given.instance).jobs).some((job, place) => job !== place))
    throw new InputError(`--formula needs the jobs in order of arrival; run "adversary sharpen ${given.id}" first`);
  const { finding, target, story } = await prepared(given, options, `finding ${given.id}`);
  if (target && formula && writer.formula)
    return writer.formula(finding, checkedFormula(target, finding, options.seconds), story());
  return writer.finding(finding, { width, story });
}

/** The finding in the numbers that were asked for. Its policy is loaded only if an option needs it. */
async function prepared(
  given: Finding,
  options: ExportOptions,
  owner: string,
): Promise<{ finding: Finding; target?: Target; story(): Story }> {
  const { policy, formula, whole, onNotice } = options;
  const isChanged = whole || simplerFlagOf(options);
  const own = policy !== undefined || formula || isChanged ? await findingFor(given, { policy }) : undefined;
  if (own && own.finding.policy.hash !== given.policy.hash)
    throw new InputError(`${policy} is not the policy of ${owner}`);
  const finding = own && isChanged ? await inWholeNumbers(own, options) : given;
  const story = (): Story => {
    const told = own ? narrate(own.target, finding) : storyOf(finding);
    if (!told.rule && finding.policy.hash)
      onNotice?.("give the policy's file with --policy, and the proof will say why it acts so");
    return told;
  };
  return { finding, target: own?.target, story };
}
