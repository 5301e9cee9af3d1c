import type { Finding } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import { VERSION } from '../../core/version.js';
import type { Story } from '../../engines/explain/story.js';
import type { Proof } from '../../engines/prover/proof.js';
import { among, counted } from '../text/notation.js';
import { type Block, type Document, type Prose, paragraph, type Table, withDecimal } from './document.js';
import { Exposition, makespansText, TIE_RULES } from './finding.js';
import { policyText, ruleText } from './rule.js';

function supremaTable(notation: Prose, { suprema }: Proof): Table {
  return {
    kind: 'table',
    title: 'The suprema',
    columns: [
      { heading: 'Jobs at most', align: 'centre' },
      { heading: 'Supremum', align: 'left' },
    ],
    rows: suprema.map(({ jobs, limit }) => [String(jobs), notation.math(withDecimal(notation, readBack(limit.exact)))]),
    nameOf: (row, column) => (column === 1 ? notation.indexed('S', row) : undefined),
  };
}

function method({ math, name, relation }: Prose): Block {
  return paragraph(
    'That no instance exceeds these values was shown by computer, for one number of jobs after the other.',
    `The policy has no time scale of its own, so we may take ${math(`${name('OPT')}${relation['<=']}1`)}.`,
    'Each of its comparisons is linear in the releases and sizes, so the instances fall into finitely many cases, each given by linear inequalities.',
    'Cases were split, as far as needed, by the outcomes of the comparisons, ties included, and by the assignments of the jobs to the offline machines.',
    'Together they cover all outcomes and all assignments.',
    'A case was closed only if its inequalities contradict a job ending after the value in the table, and each contradiction was checked in exact arithmetic.',
  );
}

function shellWord(word: string): string {
  if (/^[\w=./+-]+$/.test(word)) return word;
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", `'"'"'`)}'` : `"${word}"`;
}

function reproduction({ text }: Prose, { policy, machines, provedUpTo }: Proof): Block[] {
  const params = Object.entries(policy.params).map(([name, value]) => `--param ${shellWord(`${name}=${value}`)}`);
  const words = ['adversary prove --policy', policy.hash ? 'FILE' : policy.name, ...params];
  const file = policy.hash ? `, where ${text('FILE')} is the file of the policy` : '';
  return [
    paragraph(`Version ${VERSION} of ${text('makespan-adversary')} repeats the computation with this command${file}.`),
    { kind: 'command', command: `${words.join(' ')} -m ${machines} --max-jobs ${provedUpTo}` },
    paragraph(
      `With ${text('--certificate DIR')}, it also writes a folder in which ${text('node check.mjs')} checks the last row's upper bound.`,
      'That is one short program, which needs no part of the prover. It covers rules that add restarts to LPT, have rational parameters, and do not ask for the optimum.',
    ),
  ];
}

/** `tight` is the witness for the most jobs, and `story` its run. */
export function proofDocument(notation: Prose, proof: Proof, tight: Finding, story: Story): Document {
  const { id, policy, machines, provedUpTo, suprema } = proof;
  const { math, name } = notation;
  const ratio = math(`${name('ALG')}/${name('OPT')}`);
  const supremum = math(withDecimal(notation, readBack(suprema[provedUpTo - 1].limit.exact)));
  const claim = `On ${counted(machines, 'machine')}, ${among(provedUpTo)}, the supremum of ${ratio} for ${policyText(notation, policy)} is ${supremum}.`;
  const blocks = [
    paragraph(ruleText(notation, policy, story), TIE_RULES, makespansText(notation)),
    paragraph(`The table gives the supremum for each limit on the number of jobs, up to ${provedUpTo}.`),
    supremaTable(notation, proof),
    method(notation),
    ...reproduction(notation, proof),
    paragraph('It also gives an instance that is tight for each row. That for the last row follows.'),
    ...new Exposition(tight, notation).instanceAndRun(story),
  ];
  const trivial = provedUpTo <= machines ? ' It is the trivial case, with no more jobs than machines.' : '';
  const caution = `This covers at most ${counted(provedUpTo, 'job')}. It says nothing about instances with more, so it is no upper bound on the competitive ratio.${trivial}`;
  const doubt =
    'UNCONFIRMED: an earlier release made this proof, and could be wrong about a policy file. Prove it again.';
  return {
    source: `Proof ${id} of makespan-adversary`,
    parts: [
      ...(proof.unconfirmed ? [paragraph(doubt)] : []),
      { kind: 'Proposition', label: `prop:${id}`, claim, proof: blocks },
      paragraph(caution),
    ],
  };
}
