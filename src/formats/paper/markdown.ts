import { type Notation, PLAIN } from '../text/notation.js';
import type { Writer } from '../writer.js';
import type { Block, Document, Table } from './document.js';
import { paperWriter } from './paper-writer.js';

const ALIGNMENTS = { left: '---', centre: ':---:', right: '---:', wrapped: '---' };

function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]<>|&~$#!@:]/g, '\\$&').replace(/\p{Cc}/gu, ' ');
}

const MARKDOWN: Notation = {
  ...PLAIN,
  math: (formula) => formula.replaceAll('*', '·'),
  text: escapeMarkdown,
  parameter: (name) => escapeMarkdown(PLAIN.parameter(name)),
};

function tableText({ columns, rows, comment }: Table): string {
  const head = [columns.map(({ heading }) => heading), columns.map(({ align }) => ALIGNMENTS[align])];
  const table = [...head, ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
  // A cell beyond the last column is not shown.
  return comment ? `${table} <!-- ${comment} -->` : table;
}

function blockText(block: Block): string {
  switch (block.kind) {
    case 'paragraph':
      return block.sentences.join(' ');
    case 'table':
      return tableText(block);
    case 'steps':
      return block.steps.map((step, index) => `${index + 1}. ${step}`).join('\n');
    case 'cases': {
      const items = block.cases.map(([number, text]) => `- **Case ${number}.** ${text}`);
      return `${block.heading}\n\n${items.join('\n')}`.trimEnd();
    }
  }
}

function render({ kind, statement, proof, remark }: Document): string {
  const parts = [`**${kind}.** ${blockText(statement)}`];
  if (proof) parts.push(`*Proof.* ${proof.map(blockText).join('\n\n')} ∎`);
  if (remark) parts.push(remark);
  return `${parts.join('\n\n')}\n`;
}

export const writer: Writer = paperWriter(MARKDOWN, render);
