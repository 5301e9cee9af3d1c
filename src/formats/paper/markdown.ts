import { PLAIN } from '../text/notation.js';
import type { Writer } from '../writer.js';
import type { Block, Document, Prose, Statement, Table } from './document.js';
import { paperWriter } from './paper-writer.js';

const ALIGNMENTS = { left: '---', centre: ':---:', right: '---:' };

function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]<>|&~$#!@:]/g, '\\$&').replace(/\p{Cc}/gu, ' ');
}

const MARKDOWN: Prose = {
  ...PLAIN,
  math: (formula) => formula.replaceAll('*', '·'),
  text: escapeMarkdown,
  parameter: (name) => escapeMarkdown(PLAIN.parameter(name)),
  emphasis: (term) => `*${term}*`,
  reference: ({ kind }) => `${kind} 1`,
  ellipsis: '…',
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
      return [block.heading, items.join('\n'), block.closing].filter(Boolean).join('\n\n');
    }
    case 'command':
      return `    ${block.command.replace(/\p{Cc}/gu, ' ')}`;
  }
}

/** Only a statement that others refer to has a number. */
function statementText(statement: Statement): string {
  const { kind, isShared, claim, proof } = statement;
  const heading = isShared ? MARKDOWN.reference(statement) : kind;
  return `**${heading}.** ${claim}\n\n*Proof.* ${proof.map(blockText).join('\n\n')} ∎`;
}

function render({ parts }: Document): string {
  return `${parts.map((part) => (part.kind === 'paragraph' ? blockText(part) : statementText(part))).join('\n\n')}\n`;
}

export const writer: Writer = paperWriter(MARKDOWN, render);
