import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { narrate } from '#src/engines/explain/narrate.js';
import { construct, evaluate, explain, exportFinding } from '#src/index.js';
import { exact, fileWith, instances, newDb, policies, ROOT, targetOf } from '../../helpers.js';

const results = readdirSync(join(ROOT, 'results'))
  .filter((name) => /-m[24]\.json$/.test(name))
  .map((name) => JSON.parse(readFileSync(join(ROOT, 'results', name), 'utf8')));

const HOLDS = { '<': [-1], '≤': [-1, 0], '>': [1], '≥': [0, 1], '=': [0], '≠': [-1, 1] };
const NUMBER = String.raw`(?:[-+*/()\d ξ]|sqrt|√)+`;
const INEQUALITY = new RegExp(`= (${NUMBER}) ([<≤>≥≠]) (?:[^=,;]*? = )?(${NUMBER})(?=$|[,;.]| and)`, 'gm');

function numberAt(text, xi) {
  const product = text.replace(/√(\d+)/g, 'sqrt($1)').replace(/([\d)])(ξ|sqrt)/g, '$1*$2');
  return exact(product.replaceAll('ξ', `(${xi})`).trim());
}

/** Checks each inequality as it is printed, near both ends of the range of ξ. Returns how many there were. */
function checkPrinted(text, xiMax = '1') {
  const found = [...text.matchAll(INEQUALITY)];
  for (const [whole, left, sign, right] of found) {
    for (const xi of [`(${xiMax})/1000000000000`, `(${xiMax})*999999/1000000`])
      expect(HOLDS[sign], whole).toContain(numberAt(left, xi).compare(numberAt(right, xi)));
  }
  return found.length;
}

/** The value of what the policy compared, from the certified schedule alone. */
function evaluated(expression, finding, now) {
  const { kind, job } = expression;
  if (kind === 'size' || kind === 'release') return exact(finding.instance.jobs[job][kind]);
  if (kind === 'now') return now;
  if (kind === 'parameter') return exact(finding.policy.params[expression.name]);
  if (kind === 'constant') return exact(expression.value);
  if (expression.left) {
    const [left, right] = [expression.left, expression.right].map((part) => evaluated(part, finding, now));
    return left && right && left[kind](right);
  }
  // At one instant a job may start more than once, and then only the printed numbers are checked.
  const stints = finding.algSchedule.filter((it) => it.job === job && exact(it.start).le(now) && now.le(exact(it.end)));
  if (stints.length !== 1) return undefined;
  return kind === 'start' ? exact(stints[0].start) : now.sub(exact(stints[0].start));
}

describe('an explanation', () => {
  it.each(results.map((finding) => [finding.policy.name, finding.id, finding]))(
    'and the proof of %s %s print only true inequalities',
    async (_, __, finding) => {
      const reasons = (await explain(finding)).steps.flatMap((step) => step.reasons.map(({ text }) => text));
      const count = checkPrinted(reasons.join('\n'), finding.family?.xiMax);
      if (finding.policy.name === 'lpt-restart') expect(count).toBe(reasons.filter((it) => /[<≤>≥]/.test(it)).length);
      const proof = await exportFinding(finding, { format: 'markdown' });
      const steps = proof.split('\n').filter((line) => /^\d+\. /.test(line));
      expect(checkPrinted(steps.join('\n'), finding.family?.xiMax) > 0).toBe(count > 0);
    },
  );

  it('names each quantity rightly, on random runs', async () => {
    await fc.assert(
      fc.asyncProperty(instances(), policies, async (input, options) => {
        const finding = await evaluate(input, options);
        for (const { time, reasons } of narrate(targetOf(options.policy, options.params), finding).steps) {
          for (const { left, sign, right } of reasons.filter(({ kind }) => kind === 'comparison')) {
            const printed = { '<=': '≤', '>=': '≥', '!=': '≠' }[sign] ?? sign;
            expect(HOLDS[printed]).toContain(exact(left.value.base).compare(exact(right.value.base)));
            for (const { expression, value } of [left, right])
              expect(String(evaluated(expression, finding, exact(time.base)) ?? value.base)).toBe(value.base);
          }
        }
      }),
      { numRuns: 150 },
    );
  });

  it("gives the line of a user's file, and marks what is tight", async () => {
    const policy = fileWith(
      'half.js',
      `export default { replace(shop, j) {
        const k = shop.smallestRunning();
        if (shop.math.lt(shop.done(k), shop.math.div(shop.size(j), shop.math.of(2)))) return k;
      } };`,
    );
    const jobs = [0, 1].map((release) => ({ release, size: 2 }));
    const { steps } = await explain({ machines: 1, jobs }, { policy });
    expect(steps.flatMap(({ reasons }) => reasons).filter(({ tight }) => tight)).toEqual([
      {
        text: expect.stringMatching(/^done\(J1\) = 1 ≥ .* = 1$/),
        tight: true,
        place: expect.stringMatching(/half.js, line 3$/),
      },
    ]);
  });
});

describe('the Leftover Lemma', () => {
  it('holds on every run that never idles', async () => {
    await fc.assert(
      fc.asyncProperty(instances({ maxJobs: 9 }), policies, async (input, options) => {
        const { leftover, lemmaApplies } = await explain(input, options);
        if (options.policy.startsWith('lpt')) expect(lemmaApplies).toBe(true);
        if (lemmaApplies)
          for (const { delta, bound } of leftover) expect(exact(delta.exact).le(exact(bound.exact))).toBe(true);
      }),
      { numRuns: 150 },
    );
  });

  it('is not claimed for a run that keeps a machine free', async () => {
    const jobs = [0, 0].map((release) => ({ release, size: 1 }));
    expect((await explain({ machines: 2, jobs }, { policy: 'sleepy' })).lemmaApplies).toBe(false);
  });

  it('is approached by leftover-tight', async () => {
    const shares = [];
    for (const machines of [4, 8, 32]) {
      const { leftover } = await explain(await construct('leftover-tight', { machines, db: newDb() }));
      shares.push(Math.max(...leftover.slice(1).map(({ delta, time }) => delta.value / time.value / (machines / 4))));
    }
    expect(shares).toEqual(shares.toSorted());
    expect([shares[2] > 0.9, shares[2] <= 1]).toEqual([true, true]);
  });
});
