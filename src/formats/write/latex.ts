import type { Finding } from '../../findings/finding.js';
import { readBack } from '../../numbers/parse.js';
import { GREEK, texTypewriter } from './escape.js';
import { Exposition } from './exposition.js';
import { counted, listed, TEX } from './notation.js';

/** A longer table is cut into several, since one cannot break across pages. */
const ROWS_PER_TABLE = 30;

export function texPolicy({ name, hash, params }: Finding['policy']): string {
  const settings = Object.entries(params).map(([key, value]) => {
    const letter = Object.hasOwn(GREEK, key) ? GREEK[key] : Object.values(GREEK).find((greek) => greek === key);
    return `$${letter ? `\\${letter}` : `\\mbox{${texTypewriter(key)}}`} = ${TEX.number(readBack(value))}$`;
  });
  const title = hash
    ? `the custom policy ${texTypewriter(name)} (file hash \\texttt{${hash.slice(0, 8)}})`
    : texTypewriter(name);
  return title + (settings.length ? ` with ${listed(settings)}` : '');
}

function tables({ groups }: Exposition): string[] {
  const rows = groups.map(({ jobs, count, release, size }) => `    ${jobs} & ${count} & ${release} & ${size} \\\\`);
  return Array.from({ length: Math.ceil(rows.length / ROWS_PER_TABLE) }, (_, index) => [
    '\\begin{center}',
    '  \\renewcommand{\\arraystretch}{1.25}',
    '  \\begin{tabular}{lrll}',
    '    \\toprule',
    '    Jobs & Number & Release $r_j$ & Size $p_j$ \\\\',
    '    \\midrule',
    ...rows.slice(index * ROWS_PER_TABLE, (index + 1) * ROWS_PER_TABLE),
    '    \\bottomrule',
    '  \\end{tabular}',
    '\\end{center}',
  ]).flat();
}

export function toLatex(finding: Finding): string {
  const told = new Exposition(finding, TEX);
  const { machines, jobs } = finding.instance;
  return [
    `% Finding ${finding.id} of makespan-adversary. Needs \\usepackage{booktabs}.`,
    '\\ifcsname proposition\\endcsname\\else\\newtheorem{proposition}{Proposition}\\fi',
    '\\begin{proposition}',
    `  On ${counted(machines, 'machine')}, the competitive ratio of ${texPolicy(finding.policy)} is at least ${told.bound}.`,
    '\\end{proposition}',
    '',
    `\\noindent\\emph{Proof.} Consider the following ${counted(jobs.length, 'job')}${told.xiRange ? `, where ${told.xiRange}` : ''}.`,
    ...tables(told),
    `${told.tieRules ? `${told.tieRules} ` : ''}The policy runs as follows.`,
    '\\begin{enumerate}',
    ...told.steps.map((step) => `  \\item ${step}`),
    '\\end{enumerate}',
    `${told.conclusion}\\hfill\\rule{1ex}{1ex}`,
    '',
  ].join('\n');
}

export function texDocument(preamble: readonly string[], body: string): string {
  return [
    '\\documentclass{article}',
    ...preamble,
    '\\pagestyle{empty}',
    '\\sloppy',
    '\\begin{document}',
    `${body}\\end{document}`,
    '',
  ].join('\n');
}
