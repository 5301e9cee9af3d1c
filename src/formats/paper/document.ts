// What a paper says, apart from its markup. finding.ts, formula.ts, proof.ts and bound.ts each compose one document,
// and latex.ts and markdown.ts render any. Every string is already spelled and escaped in the renderer's notation.
import type { Exact } from '../../core/numbers/exact.js';
import { cutDecimal, type Notation } from '../text/notation.js';

/** What a paper needs beyond mathematics. */
export interface Prose extends Notation {
  /** For a term where it is defined. */
  emphasis(term: string): string;
  /** Such as `Lemma 1`. */
  reference(statement: Pick<Statement, 'kind' | 'label'>): string;
  /** After the digits of a decimal that goes on. */
  ellipsis: string;
}

export interface Document {
  /** Such as `Finding 3fa9c2 of makespan-adversary`. */
  source: string;
  parts: (Paragraph | Statement)[];
  /** What another export has to bring, such as `the lemma of another bound`. */
  needs?: string;
}

export interface Statement {
  kind: 'Lemma' | 'Proposition' | 'Theorem';
  /** Unique among all exports, so that several can share a paper. */
  label: string;
  /** Several exports state it alike, and the first in a paper gets the label. */
  isShared?: boolean;
  claim: string;
  /** It begins and ends with a paragraph. */
  proof: Block[];
}

export type Block =
  | Paragraph
  | Table
  | { kind: 'steps'; steps: string[] }
  /** Cases are numbered through the whole proof, so each brings its number. */
  | { kind: 'cases'; heading: string; cases: [number, string][]; closing?: string }
  /** For a shell. Unlike all else, it is not escaped yet. */
  | { kind: 'command'; command: string };

export interface Paragraph {
  kind: 'paragraph';
  sentences: string[];
}

export interface Table {
  kind: 'table';
  /** Such as `The jobs`, for a caption if it has to float. */
  title: string;
  columns: { heading: string; align: 'left' | 'centre' | 'right' }[];
  rows: string[][];
  /** A symbol that can stand for a cell, which must be one formula, if that is too wide. */
  nameOf?(row: number, column: number): string | undefined;
  /** Plain text for whoever reads the table back. It is not shown. */
  comment?: string;
}

export function paragraph(...sentences: string[]): Paragraph {
  return { kind: 'paragraph', sentences };
}

/** With its decimal beside it, so that a reader can compare at a glance. */
export function withDecimal(prose: Prose, value: Exact, places = 6): string {
  return prose.number(value) + (value.isWhole ? '' : prose.relation['='] + cutDecimal(value, places, prose.ellipsis));
}
