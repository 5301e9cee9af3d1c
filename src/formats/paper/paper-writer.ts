import type { Writer } from '../writer.js';
import { boundDocument } from './bound.js';
import { constructionDocument } from './construction.js';
import type { Document, Prose } from './document.js';
import { findingDocument } from './finding.js';
import { formulaDocument } from './formula.js';
import { proofDocument } from './proof.js';

/** A format that can spell mathematics and render a document can write every subject. */
export function paperWriter(notation: Prose, render: (document: Document) => string): Writer {
  return {
    finding: (finding, { story }) =>
      render(constructionDocument(notation, finding) ?? findingDocument(notation, finding, story())),
    formula: (finding, formula, story) => render(formulaDocument(notation, finding, formula, story)),
    proof: (proof, { tight, story }) => render(proofDocument(notation, proof, tight, story())),
    bound: (bound) => render(boundDocument(notation, bound, true)),
    boundWithoutLemma: (bound) => render(boundDocument(notation, bound, false)),
  };
}
