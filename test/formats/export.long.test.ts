import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { construct, exportFinding } from '#src/index.js';
import { boundOf, FORK } from '../engines/game-rules/games.js';
import { newDb, ROOT } from '../helpers.js';
import { describeWithLatex, expectToCompile, typeset } from './latex.js';
import { referee } from './referee.js';

it('lists cases of fork that cover every policy which acts at whole times', async () => {
  expect(referee(await exportFinding(boundOf(FORK), { format: 'markdown' }), true)).toBe(8);
});

describeWithLatex('standalone documents', () => {
  const parts = [];

  beforeAll(async () => {
    for (const name of ['lpt-restart-m2', 'lpt-restart-m3', 'lpt-restart-0.23-0.2-m2', 'candidate-1-m6']) {
      const finding = JSON.parse(readFileSync(join(ROOT, `results/${name}.json`), 'utf8'));
      for (const options of [{ format: 'latex' }, { format: 'tikz' }, { format: 'latex', formula: true }])
        parts.push(await exportFinding(finding, options));
    }
  });

  it.each(['{article}', '[twocolumn]{article}', '{amsart}'])('of 3, 8 and 18 jobs fit the class %s', (style) => {
    const preamble = String.raw`\documentclass${style}\usepackage{array,booktabs,tikz}\usetikzlibrary{patterns}`;
    expect(typeset(`${preamble}\\begin{document}\n${parts.join('\n')}\\end{document}`)).toContain('Proposition 8');
  });

  it('compile for a large finding', async () => {
    await expectToCompile(await construct('candidate-3', { machines: 24, db: newDb() }));
  });
});
