import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { exportFinding } from '#src/index.js';
import { describeWith, fileWith, succeeds } from '../helpers.js';

export const describeWithLatex = (name, body) =>
  describeWith(
    'pdflatex with TikZ, and pdftotext',
    succeeds('kpsewhich', 'tikz.sty', 'booktabs.sty') && succeeds('pdftotext', '-v'),
    name,
    body,
  );

export function typeset(document) {
  const cwd = dirname(fileWith('paper.tex', document));
  execFileSync('pdflatex', ['-interaction=nonstopmode', '-halt-on-error', '-no-shell-escape', 'paper.tex'], {
    cwd,
  });
  expect(readFileSync(join(cwd, 'paper.log'), 'latin1')).not.toMatch(/Missing character|Overfull/);
  return execFileSync('pdftotext', ['paper.pdf', '-'], { cwd, encoding: 'utf8' });
}

/** Returns the text of the proposition. */
export async function expectToCompile(finding) {
  const compiled = async (format) => typeset(await exportFinding(finding, { format, standalone: true }));
  const text = await compiled('latex');
  expect(text).toContain('Proposition 1');
  expect(await compiled('tikz')).toContain('ALG');
  return text;
}
