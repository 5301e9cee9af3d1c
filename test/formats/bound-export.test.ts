import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bound, exportFinding, verify } from '#src/index.js';
import { adversaries, boundOf, FORK, forkIn } from '../engines/game-rules/games.js';
import { cliHere, exact, newDb } from '../helpers.js';
import { describeWithLatex, paperOf, typeset } from './latex.js';
import { referee } from './referee.js';

const db = newDb();
const { best: fork } = await bound('fork', { db });
const { best: sqrt17 } = await bound('sqrt17', { db });
const markdown = (subject, options) => exportFinding(subject, { format: 'markdown', ...options });
const changed = async (subject, options) => JSON.parse(await exportFinding(subject, { format: 'json', ...options }));

describe('a referee with only the text', () => {
  it('can check every case of fork, in both its forms', async () => {
    expect(referee(await markdown(fork), false)).toBe(8);
    expect(referee(await markdown(boundOf(FORK)), false)).toBe(8);
  });

  it('can check random adversaries, and finds no policy that the lemma leaves out', async () => {
    let cases = 0;
    await fc.assert(
      fc.asyncProperty(adversaries(), async (input) => {
        cases += referee(await markdown(boundOf(input)), true);
      }),
      { numRuns: 40 },
    );
    expect(cases).toBeGreaterThan(100);
  });

  it('notices a case that is missing, and a schedule that is wrong', async () => {
    const text = await markdown(boundOf(FORK));
    expect(() => referee(text.replace(/- \*\*Case 4.*\n/, ''), false)).toThrow();
    expect(() => referee(text.replace('(a,d), (b,c)', '(b,d), (a,c)'), false)).toThrow();
  });
});

describe('a bound in whole numbers', () => {
  it('is named by the command, which then writes it', async () => {
    const plain = await cliHere(`export ${fork.id} --format latex --db ${db}`);
    const [, flag] = /(--give-up \S+) .* force 107\/87/.exec(plain.stderr);
    const small = await cliHere(`export ${fork.id} --format latex ${flag} --db ${db}`);
    expect([small.stderr, small.stdout]).toEqual(['', expect.stringContaining('\\frac{107}{87}')]);
    await exportFinding(boundOf(FORK), { format: 'latex', onNotice: expect.fail });
  });

  it.each([1, 0.01, 1e-4, 1e-6])('gives up at most %s, and verifies', async (giveUp) => {
    for (const given of [fork, sqrt17]) {
      const small = await changed(given, { giveUp });
      expect(
        exact(given.ratio.exact)
          .sub(exact(small.ratio.exact))
          .le(exact(String(giveUp))),
      ).toBe(true);
      expect(JSON.stringify(small.adversary)).not.toMatch(/\/|sqrt/);
      expect((await verify([small])).ok).toBe(true);
    }
  });

  it.each(['1/7', '6', 'sqrt(2)'])('is scaled back from the unit %s, at no loss', async (unit) => {
    const given = forkIn(unit);
    expect(await changed(given, { whole: true })).toEqual(boundOf(FORK));
    expect((await changed(given, { giveUp: 0 })).ratio.exact).toBe('107/87');
  });

  it.each([
    ['--whole', /irrational numbers whole; give up/],
    ['--give-up 0', /within 0 of its ratio; give up more/],
    ['--give-up -1', /0 or more/],
    ['--formula', /--formula is not for a bound/],
    ['--policy lpt', /--policy is not for a bound/],
    ['--width 300pt', /--width is for tikz and svg/],
    ['--no-lemma --format svg', /--no-lemma is for a bound, as latex or markdown/],
  ])('refuses %s', async (flags, message) => {
    const format = flags.includes('--format') ? '' : '--format latex ';
    const result = await cliHere(`export ${sqrt17.id} ${format}${flags} --db ${db}`);
    expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
  });
});

describeWithLatex('several bounds in a paper', () => {
  it('share the first lemma, whether they repeat it or not', async () => {
    const without = (await cliHere(`export ${sqrt17.id} --format latex --no-lemma --db ${db}`)).stdout;
    const others = await Promise.all([fork, boundOf(FORK)].map((own) => exportFinding(own, { format: 'latex' })));
    const text = typeset(paperOf('[twocolumn]{article}', [others[0], without, others[1]]));
    expect([text.match(/^Lemma \d/gm).sort(), text.match(/^Theorem \d/gm).length]).toEqual([['Lemma 1', 'Lemma 2'], 3]);
  });
});
