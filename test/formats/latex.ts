import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { evaluate, exportFinding } from '#src/index.js';
import { describeWith, fileWith, succeeds } from '../helpers.js';

export const describeWithLatex = (name, body) =>
  describeWith(
    'pdflatex with TikZ, and pdftotext',
    succeeds('kpsewhich', 'tikz.sty', 'booktabs.sty') && succeeds('pdftotext', '-v'),
    name,
    body,
  );

/** To balance the columns of its last page, acmart may overfill one, whatever they hold. */
export const CLASSES = [
  '{article}',
  '[twocolumn]{article}',
  '[conference]{IEEEtran}',
  '[sigconf,balance=false]{acmart}',
  '{llncs}',
];

export const describeWithClasses = (name, body) =>
  describeWith(
    'pdflatex with IEEEtran, acmart and llncs, and pdftotext',
    succeeds('kpsewhich', 'IEEEtran.cls', 'acmart.cls', 'llncs.cls') && succeeds('pdftotext', '-v'),
    name,
    body,
  );

/** With only the packages that the first lines of the exports name. */
export function paperOf(style, exports) {
  const packages = new Set(exports.flatMap((text) => text.split('\n')[0].match(/\\usepackage\{.*?\}/g)));
  // acmart has two columns only after its title.
  const title = style.includes('acmart') ? '\\title{Exports}\\maketitle' : '';
  return [`\\documentclass${style}`, ...packages, '\\begin{document}', title, ...exports, '\\end{document}'].join('\n');
}

/** Returns the text of the pages. */
export function typeset(document) {
  const cwd = dirname(fileWith('paper.tex', document));
  const flags = ['-interaction=nonstopmode', '-halt-on-error', '-no-shell-escape'];
  execFileSync('pdflatex', [...flags, 'paper.tex'], { cwd });
  const log = readFileSync(join(cwd, 'paper.log'), 'latin1');
  // The exports' \sloppy hides what is overfull by half a point or less.
  expect(log.match(/.*(Missing character|Overfull|Float too large).*/g)).toBeNull();
  // A second run would say the same of labels, and take as long again.
  const labels = [...readFileSync(join(cwd, 'paper.aux'), 'latin1').matchAll(/\\newlabel\{(.*?)\}/g)].map(
    ([, label]) => label,
  );
  expect(labels.filter((label, place) => labels.indexOf(label) !== place)).toEqual([]);
  expect(labels).toEqual(expect.arrayContaining([...document.matchAll(/\\ref\{(.*?)\}/g)].map(([, label]) => label)));
  return execFileSync('pdftotext', ['paper.pdf', '-'], { cwd, encoding: 'utf8', maxBuffer: 2 ** 26 });
}

/** Numbers of ever more digits, in some cells or in all, so that each layout of a table is used. */
export async function wideFindings() {
  const long = (digits, salt) => String(7n ** BigInt(400 + salt)).slice(0, digits);
  const spellings = [
    ...[8, 16, 19, 24, 30, 31, 60].map((digits) => (salt) => `${long(digits, salt)}/1${long(digits - 1, 0)}`),
    ...[14, 30, 90].map((digits) => (salt) => long(digits, salt)),
    ...[3, 12].map(
      (digits) => (salt) => `(${long(digits, salt)}*sqrt(2)+${long(digits, 1)}*sqrt(35)+1)/${long(digits, 2)}`,
    ),
  ];
  const findings = [];
  for (const spell of spellings) {
    for (const step of [1, 4]) {
      const number = (salt) => (salt % step === 0 ? spell(salt) : String(salt));
      const jobs = [1, 1, 1, 2, 3, 4].map((job) => ({ release: number(2 * job), size: number(2 * job + 1) }));
      findings.push(await evaluate({ machines: 2, jobs }));
    }
  }
  return findings;
}

/** Returns the text of the proposition. */
export async function expectToCompile(finding) {
  const compiled = async (format) => typeset(await exportFinding(finding, { format, standalone: true }));
  const text = await compiled('latex');
  expect(text).toContain('Proposition 1');
  expect(await compiled('tikz')).toContain('ALG');
  return text;
}
