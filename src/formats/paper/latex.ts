import type { Writer } from '../writer.js';
import type { Block, Document, Table } from './document.js';
import { paperWriter } from './paper-writer.js';
import { TEX, texDocument } from './tex.js';

/** A longer table is cut into several, since one cannot break across pages. */
const ROWS_PER_TABLE = 20;
const PREAMBLE = ['\\usepackage{booktabs}', '\\usepackage{graphicx}'];
/** For a document without amsthm. */
const PROOF =
  '\\ifcsname proof\\endcsname\\else\\newenvironment{proof}{\\par\\noindent\\emph{Proof.} }{\\hfill\\rule{1ex}{1ex}\\par}\\fi';
const ALIGNMENTS = { left: 'l', centre: 'c', right: 'r', wrapped: 'p{0.28\\linewidth}' };

function tableLines({ columns, rows, fit, comment }: Table): string[] {
  const line = (cells: readonly string[]): string => `    ${cells.join(' & ')} \\\\`;
  const alignment = columns.map(({ align }) => ALIGNMENTS[align]).join('');
  const head = ['    \\toprule', line(columns.map(({ heading }) => heading)), '    \\midrule'];
  const body = rows.map(line);
  if (comment) body[body.length - 1] += ` % ${comment.replace('ξ', '\\xi')}`;
  if (fit === 'small')
    return [
      '\\begin{center}\\small',
      '  \\renewcommand{\\arraystretch}{1.3}\\setlength{\\tabcolsep}{4pt}',
      `  \\begin{tabular}{${alignment}}`,
      ...head,
      ...body,
      '    \\bottomrule',
      '  \\end{tabular}',
      '\\end{center}',
    ];
  return Array.from({ length: Math.ceil(body.length / ROWS_PER_TABLE) }, (_, index) => [
    '\\begin{center}',
    '  \\renewcommand{\\arraystretch}{1.35}\\setlength{\\tabcolsep}{4pt}',
    `  \\sbox0{\\begin{tabular}{@{}${alignment}@{}}`,
    ...head,
    ...body.slice(index * ROWS_PER_TABLE, (index + 1) * ROWS_PER_TABLE),
    '    \\bottomrule',
    '  \\end{tabular}}%',
    // Only a document with graphicx can scale.
    '  \\ifdim\\wd0>\\linewidth\\ifdefined\\resizebox\\sbox2{\\resizebox{\\linewidth}{!}{\\usebox0}}\\sbox0{\\usebox2}\\fi\\fi\\usebox0',
    '\\end{center}',
  ]).flat();
}

function blockLines(block: Block, previous?: Block): string[] {
  switch (block.kind) {
    case 'paragraph':
      if (block.isRagged) return [`{\\raggedright ${block.sentences.join(' ')}\\par}`];
      // After a table or a list, the text goes on without an indent.
      return previous?.kind === 'paragraph' ? ['', ...block.sentences] : block.sentences;
    case 'table':
      return tableLines(block);
    case 'steps':
      return ['\\begin{enumerate}\\raggedright', ...block.steps.map((step) => `  \\item ${step}`), '\\end{enumerate}'];
    case 'cases': {
      const heading = ['', `\\smallskip\\noindent ${block.heading}`];
      const items = block.cases.map(([number, text]) => `  \\item[${number}.] ${text}`);
      if (items.length === 0) return heading;
      return [...heading, '\\begin{enumerate}\\setlength{\\itemsep}{0pt}', ...items, '\\end{enumerate}'];
    }
  }
}

function render({ source, kind, label, statement, proof, remark }: Document): string {
  const environment = kind.toLowerCase();
  const needs = proof?.some((block) => block.kind === 'table') ? ' Needs \\usepackage{booktabs}.' : '';
  const lines = [
    `% ${source}.${needs}`,
    `\\ifcsname ${environment}\\endcsname\\else\\newtheorem{${environment}}{${kind}}\\fi`,
  ];
  if (proof) lines.push(PROOF);
  lines.push(
    `\\begin{${environment}}\\label{${label}}${statement.isRagged ? '\\raggedright' : '\\sloppy'}`,
    `  ${statement.sentences.join(' ')}`,
    `\\end{${environment}}`,
  );
  if (proof) {
    const body = proof.flatMap((block, place) => blockLines(block, proof[place - 1]));
    lines.push('', '\\begin{proof}\\sloppy', ...body, '\\end{proof}');
  }
  if (remark) lines.push(remark);
  return `${lines.join('\n')}\n`;
}

export const writer: Writer = { ...paperWriter(TEX, render), standalone: (body) => texDocument(PREAMBLE, body) };
