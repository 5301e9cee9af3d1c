import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { bound, catalog, construct, evaluate, exportFinding, prove } from '#src/index.js';
import { boundOf, CASES, forkIn, move } from '../engines/game-rules/games.js';
import { fileWith, newDb, ROOT, THREE_JOBS } from '../helpers.js';
import { CLASSES, describeWithClasses, paperOf, typeset, wideFindings } from './latex.js';

const RESULTS = readdirSync(join(ROOT, 'results'), { recursive: true })
  .filter((name) => name.endsWith('.json'))
  .map((name) => JSON.parse(readFileSync(join(ROOT, 'results', name), 'utf8')));

const FILES = { plan: 'scripts/policies/plan.js' };

/** A user's policy in results/ is otherwise one of the examples. */
function optionsFor({ policy }) {
  const file = policy?.hash && join(ROOT, FILES[policy.name] ?? `examples/${policy.name}.ts`);
  return { format: 'latex', policy: file && existsSync(file) ? file : undefined };
}

/** Whatever else can be long: a bound's numbers and lists, and a user's words. */
async function wideOthers(db) {
  const units = ['1e9', '1e17', '1e40', '1/7e18', '(123456*sqrt(2)+654321*sqrt(3))/1234567'];
  const many = { machines: 2, moves: [move(0, Array(30).fill(1), move(1, [2, 3, 4, 5, 6, 7]))] };
  const [name, param] = ['n'.repeat(70), 'a_parameter_with_a_long_name'];
  const source = `export default { name: '${name}', params: { ${param}: { default: '1e-45' } }, replace() {} };`;
  const policy = fileWith('long.js', source);
  return [
    ...units.map(forkIn),
    ...[many, ...CASES.slice(0, 12).map(({ adversary }) => adversary)].map(boundOf),
    await evaluate(THREE_JOBS, { policy }),
    await prove({ policy, machines: 2, maxJobs: 3, workers: 1, db }),
  ];
}

describeWithClasses('every export in one paper', () => {
  const exports = new Set();
  const count = (pattern) => [...exports].filter((text) => pattern.test(text.split('\n')[0])).length;

  beforeAll(async () => {
    const db = newDb();
    const subjects = [...RESULTS, ...(await wideFindings()), ...(await wideOthers(db))];
    for (const { name } of catalog()) subjects.push(await construct(name, { db }));
    for (let machines = 3; machines <= 8; machines++) subjects.push((await bound('sqrt17', { machines, db })).best);
    // The results hold some of these bounds too, and one statement has one label.
    for (const subject of new Map(subjects.map((own) => [own.id, own])).values()) {
      const options = optionsFor(subject);
      exports.add(await exportFinding(subject, options));
      if (!subject.instance || !subject.limit || subject.instance.jobs.length > 12) continue;
      await exportFinding(subject, { ...options, formula: true }).then(
        (text) => exports.add(text),
        (error) => expect(error.message).toMatch(/has no formula/),
      );
    }
  }, 480_000);

  it('has every kind, and every layout of a table', () => {
    expect(count(/^% Finding \w+ of makespan-adversary\./)).toBeGreaterThan(40);
    expect(count(/for all parameters/)).toBeGreaterThan(40);
    expect(count(/^% Proof/)).toBeGreaterThan(4);
    expect(count(/^% Bound/)).toBeGreaterThan(6);
    const all = [...exports].join('');
    for (const layout of ['\\linewidth}', '\\multicolumn', '{table*}']) expect(all).toContain(layout);
    expect(all).not.toMatch(/\\(resizebox|scalebox|small|footnotesize|scriptsize|tiny)\b/);
  });

  it.each(CLASSES)('fits the class %s, with no clash', (style) => {
    // The exports that name fewer packages get a paper of their own, which loads only those.
    const packagesOf = (text) => /\\usepackage\{.*?\}/.exec(text)[0];
    for (const packages of new Set([...exports].map(packagesOf))) {
      const texts = [...exports].filter((text) => packagesOf(text) === packages);
      const text = typeset(paperOf(style, texts));
      expect(text.match(/proof/gi).length).toBeGreaterThanOrEqual(texts.length);
    }
  });
});
