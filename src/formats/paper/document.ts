// What a paper says, apart from its markup. finding.ts, formula.ts, proof.ts and bound.ts each compose one document,
// and latex.ts and markdown.ts render any. Every string is already spelled and escaped in the renderer's notation.

export interface Document {
  /** Such as `Finding 3fa9c2 of makespan-adversary`. */
  source: string;
  kind: 'Proposition' | 'Theorem';
  /** Unique among all exports, so that several can share a paper. */
  label: string;
  statement: Paragraph;
  /** It begins and ends with a paragraph. */
  proof?: Block[];
  /** Follows the statement and its proof. */
  remark?: string;
}

export type Block =
  | Paragraph
  | Table
  | { kind: 'steps'; steps: string[] }
  /** Cases are numbered through the whole proof, so each brings its number. */
  | { kind: 'cases'; heading: string; cases: [number, string][] };

export interface Paragraph {
  kind: 'paragraph';
  sentences: string[];
  /** Its formulas are too long for justified lines. */
  isRagged?: boolean;
}

export interface Table {
  kind: 'table';
  /** A `wrapped` column breaks its cells over lines. */
  columns: { heading: string; align: 'left' | 'centre' | 'right' | 'wrapped' }[];
  rows: string[][];
  /** How it is fitted to a page: cut into parts that are scaled down if need be, or whole in small type. */
  fit: 'scaled' | 'small';
  /** Plain text for whoever reads the table back. It is not shown. */
  comment?: string;
}

export function paragraph(...sentences: string[]): Paragraph {
  return { kind: 'paragraph', sentences };
}

export function ragged(...sentences: string[]): Paragraph {
  return { kind: 'paragraph', sentences, isRagged: true };
}
