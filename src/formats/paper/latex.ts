import type { Writer } from '../writer.js';
import type { Block, Document, Statement } from './document.js';
import { tableLines } from './latex-table.js';
import { paperWriter } from './paper-writer.js';
import { TEX, texDocument } from './tex.js';
import { widestPiece } from './tex-width.js';

const PREAMBLE = ['\\usepackage{array,booktabs}'];
/** IEEEtran has its own name for the environment, and a plain article has none. */
const PROOF = [
  '\\ifcsname proof\\endcsname\\else\\ifcsname IEEEproof\\endcsname\\newenvironment{proof}{\\IEEEproof}{\\endIEEEproof}\\else',
  '  \\newenvironment{proof}{\\par\\noindent\\emph{Proof.} }{\\hfill\\rule{1ex}{1ex}\\par\\medskip}\\fi\\fi',
];
/** Springer's classes leave the mark at the end of a proof to the author. */
const END_MARK = '\\ifcsname spnewtheorem\\endcsname\\qed\\fi';
/** Fractions on neighbouring lines would touch in IEEEtran. */
const LINE_GAP = '\\lineskip=1.5pt\\lineskiplimit=1.5pt\\relax';
/** In em. Justified lines would have wide gaps before anything longer that cannot be broken. */
const LONGEST_JUSTIFIED = { formula: 5.5, word: 11 };

function isRagged(text: string): boolean {
  const formulas = text.match(/\$[^$]*\$/g) ?? [];
  return widestPiece(formulas.join(' ')) > LONGEST_JUSTIFIED.formula || widestPiece(text) > LONGEST_JUSTIFIED.word;
}

function blockLines(statement: Statement, block: Block, place: number): string[] {
  const { proof, label } = statement;
  switch (block.kind) {
    case 'paragraph': {
      // After a table or a list, the text goes on without an indent.
      const gap = ['paragraph', 'cases'].includes(proof[place - 1]?.kind) ? [''] : [];
      const { sentences } = block;
      const shape = sentences.some(isRagged) ? ['\\raggedright'] : [];
      // The proof's mark stands on its last line, so that paragraph stays open.
      if (place === proof.length - 1) return [...gap, ...shape, ...sentences, END_MARK];
      return [...gap, ...(shape.length ? [`{\\raggedright`, ...sentences, '\\par}'] : sentences)];
    }
    case 'table':
      return tableLines(block, TEX.reference(statement), `${label}-table${place}`);
    case 'steps':
      return ['\\begin{enumerate}\\raggedright', ...block.steps.map((step) => `  \\item ${step}`), '\\end{enumerate}'];
    case 'cases': {
      const heading = ['', `\\smallskip\\noindent ${block.heading}`];
      const items = block.cases.map(([number, text]) => `  \\item[${number}.] ${text}`);
      if (items.length === 0) return heading;
      const list = ['\\begin{enumerate}\\raggedright\\setlength{\\itemsep}{0pt}', ...items, '\\end{enumerate}'];
      return [...heading, ...list, ...(block.closing ? [block.closing] : [])];
    }
    case 'command':
      return ['\\begin{flushleft}', `  ${TEX.text(block.command)}`, '\\end{flushleft}'];
  }
}

function statementLines(statement: Statement): string[] {
  const { kind, label, isShared, claim, proof } = statement;
  const environment = kind.toLowerCase();
  const labelling = isShared
    ? `\\ifcsname ${label}\\endcsname\\else\\label{${label}}\\expandafter\\gdef\\csname ${label}\\endcsname{}\\fi`
    : `\\label{${label}}`;
  return [
    `\\begin{${environment}}${labelling}${isRagged(claim) ? '\\raggedright' : '\\sloppy'}${LINE_GAP}`,
    `  ${claim}`,
    `\\end{${environment}}`,
    '',
    `\\begin{proof}\\sloppy${LINE_GAP}`,
    ...proof.flatMap((block, place) => blockLines(statement, block, place)),
    '\\end{proof}',
  ];
}

function render({ source, parts, needs }: Document): string {
  const body = parts
    .map((part) => (part.kind === 'paragraph' ? ['{\\sloppy', ...part.sentences, '\\par}'] : statementLines(part)))
    .map((lines) => lines.join('\n'))
    .join('\n\n');
  const packages = body.includes('\\arraybackslash') ? 'array,booktabs' : 'booktabs';
  const environments = parts.flatMap(({ kind }) =>
    kind === 'paragraph'
      ? []
      : `\\ifcsname ${kind.toLowerCase()}\\endcsname\\else\\newtheorem{${kind.toLowerCase()}}{${kind}}\\fi`,
  );
  const head = `% ${source}. Needs \\usepackage{${packages}}${needs ? `, and ${needs}` : ''}.`;
  return [head, ...environments, ...PROOF, '', body, ''].join('\n');
}

export const writer: Writer = { ...paperWriter(TEX, render), standalone: (body) => texDocument(PREAMBLE, body) };
