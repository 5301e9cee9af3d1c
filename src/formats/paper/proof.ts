import { readBack } from '../../core/numbers/parse.js';
import type { Proof } from '../../engines/prover/proof.js';
import { among, counted, type Notation } from '../text/notation.js';
import { type Document, paragraph } from './document.js';
import { policyText } from './rule.js';

const METHOD =
  "This is a computer-assisted result: every branch of the policy's comparisons was followed, and each was excluded " +
  'by an exact certificate of linear infeasibility.';

export function proofDocument(notation: Notation, { id, policy, machines, provedUpTo, suprema }: Proof): Document {
  const { math, name, number } = notation;
  const ratio = math(`${name('ALG')}/${name('OPT')}`);
  const supremum = math(number(readBack(suprema[provedUpTo - 1].limit.exact)));
  return {
    source: `Proof ${id} of makespan-adversary`,
    kind: 'Proposition',
    label: `prop:${id}`,
    statement: paragraph(
      `On ${counted(machines, 'machine')}, ${among(provedUpTo)}, the supremum of ${ratio} for ${policyText(notation, policy)} is ${supremum}.`,
    ),
    remark: METHOD,
  };
}
