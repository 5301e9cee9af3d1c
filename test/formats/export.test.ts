import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { EXPORT_FORMATS } from '#src/formats/export-formats.js';
import { textWidth } from '#src/formats/figures/figure.js';
import { layOut } from '#src/formats/figures/finding-figure.js';
import { construct, duel, evaluate, exportFinding, prove, sharpen } from '#src/index.js';
import { cliHere, exact, fileWith, instances, newDb, policies, ROOT, THREE_JOBS } from '../helpers.js';
import { describeWithLatex, expectToCompile, paperOf, typeset } from './latex.js';

const db = newDb();
const NAME = '=a_b$c%d&e#f{g}h~i^j\\k<l>|"m" --é α 名';
const policy = fileWith(
  'odd.js',
  `export default { name: ${JSON.stringify(NAME)}, params: { my_ä: { default: 1 } }, replace() {} };`,
);
const odd = await evaluate(THREE_JOBS, { policy });
const family = await sharpen((await construct('candidate-5', { jobs: 4, db })).id, { db });
const samples = {
  family,
  irrational: await duel({ params: { alpha: 0.4 }, db }),
};

describe('exports', () => {
  it.each(['json', 'csv'])('%s reads back to the same finding', async (format) => {
    for (const finding of [family, samples.irrational]) {
      const again = await evaluate(fileWith(`x.${format}`, await exportFinding(finding, { format })));
      expect([again.id, again.ratio]).toEqual([finding.id, finding.ratio]);
    }
    const own = fileWith(`x.${format}`, await exportFinding(odd, { format }));
    expect((await evaluate(own, { policy })).id).toBe(odd.id);
    await expect(evaluate(own)).rejects.toThrow('--policy');
  });

  it('groups equal jobs, keeps ξ symbolic, and tells the run', async () => {
    const plain = await exportFinding(await evaluate(THREE_JOBS), { format: 'latex' });
    expect(plain).toContain('$J_{1}, J_{2}$ & 2 & $0$ & $\\frac{1}{2}$');
    expect(plain).toMatch(/\\item At time \$\\frac\{1\}\{2\}\$, .*complete\. Then \$J_\{3\}\$ starts/);
    expect(await exportFinding(family, { format: 'latex' })).toMatch(
      /\$0 < \\xi < .*replaces.*tends to \$\\frac\{22\}\{15\}/s,
    );
  });

  it.each(['json', 'csv', 'latex', 'markdown', 'svg'])(
    "%s tells a user's policy from the built-in one",
    async (format) => {
      const borrower = fileWith('rule.js', "export default { name: 'lpt-restart', replace() {} };");
      const finding = await evaluate(THREE_JOBS, { policy: borrower });
      expect(await exportFinding(finding, { format })).toContain(finding.policy.hash.slice(0, 8));
    },
  );

  it('says the same words and decimals in Markdown as in LaTeX', async () => {
    const stored = (name) => JSON.parse(readFileSync(join(ROOT, `results/${name}.json`), 'utf8'));
    const proof = await prove({ machines: 2, maxJobs: 3, workers: 1, db });
    // Words of one or two letters are mostly symbols, and the rest of this list is markup or mathematics.
    const markup =
      /^%.*|^.*\\(ifcsname|newenvironment|arraystretch|begin\{tabular).*|\\(begin|end|label|ref)\{.*?\}|\\[a-zA-Z]+/gm;
    const words = (text) =>
      text.match(/[a-zA-Z]{3,}/g).filter((word) => !/^(sqrt|Lemma|Proposition|Theorem|Proof|Case)$/.test(word));
    for (const [subject, options] of [
      [family],
      [stored('lpt-restart-m2'), { formula: true }],
      [proof],
      [stored('bounds/m2')],
      [stored('bounds/m3'), { lemma: false }],
    ]) {
      const latex = await exportFinding(subject, { ...options, format: 'latex' });
      const markdown = await exportFinding(subject, { ...options, format: 'markdown' });
      expect(words(markdown)).toEqual(words(latex.replace(markup, ' ')));
      const decimals = (text) => text.match(/\d+\.\d+/g);
      expect(decimals(markdown)).toEqual(decimals(latex.replace(markup, ' ').replaceAll('1.5pt', '')));
    }
  });

  it('rounds the decimals of every kind down', async () => {
    const proof = await prove({ machines: 2, maxJobs: 3, params: { alpha: '1/2' }, workers: 1, db });
    const bound = JSON.parse(readFileSync(join(ROOT, 'results/bounds/m2.json'), 'utf8'));
    for (const [subject, { exact: value }] of [
      [family, family.limit],
      [proof, proof.suprema[2].limit],
      [bound, bound.ratio],
    ]) {
      const claim = /\*\*(Proposition|Theorem)\.\*\*.*/.exec(await exportFinding(subject, { format: 'markdown' }))[0];
      const [, digits, goesOn] = / = (1\.\d+)(…?)/.exec(claim);
      const rest = exact(value).sub(exact(digits));
      expect([rest.sign(), rest.lt(exact('1e-6'))]).toEqual([goesOn ? 1 : 0, true]);
    }
  });

  it('offers every format of the table in the help, and by its extensions', async () => {
    const help = (await cliHere('export --help')).stdout;
    for (const [format, { extensions }] of Object.entries(EXPORT_FORMATS)) {
      expect(help).toContain(format);
      for (const extension of extensions) {
        const file = join(dirname(db), `export${extension}`);
        await cliHere(`export ${family.id} -o ${file} --db ${db}`);
        expect(readFileSync(file, 'utf8')).toBe(await exportFinding(family, { format }));
      }
    }
  });

  it('names the formats that can write what one cannot', async () => {
    const bound = JSON.parse(readFileSync(join(ROOT, 'results/bounds/m2.json'), 'utf8'));
    await expect(exportFinding(bound, { format: 'csv' })).rejects.toThrow(/CSV cannot hold; choose json, latex, tikz/);
    await expect(exportFinding(family, { format: 'svg', formula: true })).rejects.toThrow('is for latex and markdown');
    await expect(exportFinding(family, { format: 'toString' })).rejects.toThrow('unknown format');
  });

  it('never calls an unproven schedule optimal', async () => {
    expect(await exportFinding({ ...odd, optProven: false }, { format: 'markdown' })).toMatch(
      /OPT ≤ 1\. .*ALG\/OPT ≥ 4\/3/,
    );
  });

  it("keeps a user's text as text", async () => {
    expect(await exportFinding(odd, { format: 'svg' })).not.toContain('<l>');
    expect(await exportFinding(odd, { format: 'markdown' })).toContain('\\<l\\>\\|');
    expect(await exportFinding(odd, { format: 'csv' })).toContain(`"'=a_b`);
  });

  it('draws releases that differ apart, at any width', async () => {
    const jobs = [0, '1/1000000', '1/999999', 1].map((release) => ({ release, size: 1 }));
    for (const width of [undefined, 400]) {
      const figure = layOut(await evaluate({ machines: 2, jobs }), width);
      const places = [
        ...new Set(figure.marks.filter(({ y }) => y === figure.marks[0].y).map(({ x }) => Math.round(x))),
      ];
      expect([places.length, figure.width]).toEqual([4, width ?? 218]);
    }
  });

  it('fits 30 machines on a page, with the number of every job and few marks', async () => {
    const { boxes, labels, marks, height } = layOut(await construct('ramp', { machines: 30, db }));
    const isNamed = ({ x, y, width, height, stint }) =>
      labels.some(
        (label) => label.text === String(stint.job + 1) && label.x === x + width / 2 && label.y === y + height / 2,
      );
    expect([height < 510, marks.length < 12, boxes.filter(({ stint }) => stint).every(isNamed)]).toEqual([
      true,
      true,
      true,
    ]);
  });

  it('places no label on another, or outside the figure', async () => {
    await fc.assert(
      fc.asyncProperty(
        instances({ maxJobs: 30, most: 200 }),
        policies.filter(({ policy: name }) => name !== 'candidate-3'),
        async (input, options) => {
          const { labels, width, height } = layOut(await evaluate(input, options));
          const boxes = labels.map(({ x, y, text }) => ({
            text,
            left: x - textWidth(text) / 2,
            right: x + textWidth(text) / 2,
            y,
          }));
          for (const [index, a] of boxes.entries()) {
            expect(a.left > -0.01 && a.right < width + 0.01 && a.y >= 3.5 && a.y <= height - 3.5).toBe(true);
            expect(
              boxes.slice(index + 1).filter((b) => Math.abs(a.y - b.y) < 7 && a.left < b.right && b.left < a.right),
            ).toEqual([]);
          }
        },
      ),
      { numRuns: 40 },
    );
  });
});

describeWithLatex('standalone documents', () => {
  it.each(['family', 'irrational'])('compile for the %s sample', (name) => expectToCompile(samples[name]));

  it("break a policy's nested maxima to fit a column", async () => {
    const nested = fileWith(
      'nested.js',
      `export default { replace(shop, j) {
        const longest = shop.running().map((k) => shop.remaining(k)).reduce((a, b) => shop.math.max(a, b));
        return shop.math.lt(longest, shop.size(j)) ? shop.running()[0] : undefined;
      } };`,
    );
    const jobs = [2, 3, 4, 5, 6, 7, 9].map((size) => ({ release: size === 9 ? 1 : 0, size }));
    const finding = await evaluate({ machines: 6, jobs }, { policy: nested });
    const latex = await exportFinding(finding, { format: 'latex', policy: nested });
    expect(typeset(paperOf('[twocolumn]{article}', [latex]))).toContain('max(max(');
  });

  it('compile with a name full of special characters, and print it as it is', async () => {
    expect(await expectToCompile(odd)).toContain('=a_b$c%d&e#f{g}h~i^j\\k<l>|"m"');
  });
});
