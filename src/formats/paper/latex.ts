import type { Finding } from '../../core/findings/finding.js';
import { readBack } from '../../core/numbers/parse.js';
import type { Story } from '../../engines/explain/story.js';
import { texTypewriter } from '../text/escape.js';
import { type JobGroup, memberRemark } from '../text/job-groups.js';
import { counted, listed, TEX, xiRange } from '../text/notation.js';
import { Exposition } from './finding.js';
import { ruleText } from './rule.js';

/** A longer table is cut into several, since one cannot break across pages. */
const ROWS_PER_TABLE = 20;

export const TEX_PREAMBLE = ['\\usepackage{booktabs}', '\\usepackage{graphicx}'];
export const PROPOSITION = '\\ifcsname proposition\\endcsname\\else\\newtheorem{proposition}{Proposition}\\fi';
/** For a document without amsthm. */
export const PROOF =
  '\\ifcsname proof\\endcsname\\else\\newenvironment{proof}{\\par\\noindent\\emph{Proof.} }{\\hfill\\rule{1ex}{1ex}\\par}\\fi';

export function texPolicyName({ name, hash }: Finding['policy']): string {
  return hash
    ? `the custom policy ${texTypewriter(name)} (file hash \\texttt{${hash.slice(0, 8)}})`
    : texTypewriter(name);
}

export function texPolicy(policy: Finding['policy']): string {
  const settings = Object.entries(policy.params).map(
    ([key, value]) => `$${TEX.parameter(key)} = ${TEX.number(readBack(value))}$`,
  );
  return texPolicyName(policy) + (settings.length ? ` with ${listed(settings)}` : '');
}

/** A table that is too wide for its column is scaled down, if the document has graphicx. */
export function jobTables(groups: readonly JobGroup[], remark?: string): string[] {
  const rows = groups.map(({ jobs, count, release, size }) => `    ${jobs} & ${count} & ${release} & ${size} \\\\`);
  if (remark) rows[rows.length - 1] += ` % ${remark.replace('ξ', '\\xi')}`;
  return Array.from({ length: Math.ceil(rows.length / ROWS_PER_TABLE) }, (_, index) => [
    '\\begin{center}',
    '  \\renewcommand{\\arraystretch}{1.35}\\setlength{\\tabcolsep}{4pt}',
    '  \\sbox0{\\begin{tabular}{@{}lrll@{}}',
    '    \\toprule',
    '    Jobs & No. & Release $r_j$ & Size $p_j$ \\\\',
    '    \\midrule',
    ...rows.slice(index * ROWS_PER_TABLE, (index + 1) * ROWS_PER_TABLE),
    '    \\bottomrule',
    '  \\end{tabular}}%',
    '  \\ifdim\\wd0>\\linewidth\\ifdefined\\resizebox\\sbox2{\\resizebox{\\linewidth}{!}{\\usebox0}}\\sbox0{\\usebox2}\\fi\\fi\\usebox0',
    '\\end{center}',
  ]).flat();
}

export function toLatex(finding: Finding, story: Story): string {
  const told = new Exposition(finding, TEX);
  const { machines, jobs } = finding.instance;
  const range = story.xiMax ? `, where ${xiRange(TEX, story.xiMax)}` : '';
  return [
    `% Finding ${finding.id} of makespan-adversary. Needs \\usepackage{booktabs}.`,
    PROPOSITION,
    PROOF,
    `\\begin{proposition}\\label{prop:${finding.id}}\\sloppy`,
    `  On ${counted(machines, 'machine')}, the competitive ratio of ${texPolicy(finding.policy)} is at least ${told.bound}.`,
    '\\end{proposition}',
    '',
    '\\begin{proof}\\sloppy',
    ruleText(TEX, finding.policy, story),
    ...(told.tieRules ? [told.tieRules] : []),
    '',
    `Consider the following ${counted(jobs.length, 'job')}${range}.`,
    ...jobTables(told.groups, memberRemark(finding)),
    'The policy runs as follows.',
    '\\begin{enumerate}\\raggedright',
    ...told.stepsOf(story).map((step) => `  \\item ${step}`),
    '\\end{enumerate}',
    `${told.ending} ${told.conclusion}`,
    '\\end{proof}',
    '',
  ].join('\n');
}

export function texDocument(preamble: readonly string[], body: string): string {
  return [
    '\\documentclass{article}',
    ...preamble,
    '\\pagestyle{empty}',
    '\\begin{document}',
    `${body}\\end{document}`,
    '',
  ].join('\n');
}
