// Each line, column and key of a file is used, or named in a note, or the cause of a refusal.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { findingText } from '#src/cli/found-text.js';
import { instanceToJson } from '#src/core/model/instance.js';
import { readAdversaryObject } from '#src/formats/read/adversary-file.js';
import { parseInstanceText } from '#src/formats/read/instances/instance-file.js';
import { bound, construct, exportFinding, optimum, verify } from '#src/index.js';
import { cliHere, fileWith, launch, newDb, ROOT, THREE_JOBS } from '../helpers.js';

const finding = await construct('lpt-tight', { machines: 3, db: newDb() });
const exported = (format) => exportFinding(finding, { format });
const adversary = JSON.parse(readFileSync(join(ROOT, 'examples/adversary.json'), 'utf8'));

const TABLE = [
  ['job', 'release', 'size'],
  ['J1', '0', '9'],
  ['J2', '2', '8.5'],
  ['J3', '3', '7'],
];
const joined =
  (gap, [before, after] = ['', '']) =>
  (rows) =>
    rows.map((row) => before + row.join(gap) + after).join('\n');
const turned = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
const aligned = (rows) => joined('')(rows.map((row) => row.map((cell) => cell.padStart(14))));
const TABLES = {
  commas: joined(','),
  semicolons: joined(';'),
  tabs: joined('\t'),
  spaces: joined(' '),
  quoted: joined('","', ['"', '"']),
  markdown: joined(' | ', ['| ', ' |']),
  'bare LaTeX': joined(' & ', ['', ' \\\\']),
  LaTeX: (rows) => `\\begin{tabular}{lll}\n${joined(' & ', ['', ' \\\\'])(rows)}\n\\end{tabular}`,
  pandas: (rows) => aligned(rows.map((row, index) => [index ? `${index - 1}` : '', ...row])),
  sideways: (rows) => joined(',')(turned(rows)),
  lists: (rows) =>
    turned(rows)
      .map(([name, ...cells]) => `${name} = [${cells.join(', ')}]`)
      .join('\n'),
};
const DOCUMENTS = {
  JSON: THREE_JOBS,
  'a list of jobs': THREE_JOBS.jobs,
  pairs: {
    m: 2,
    jobs: [
      [0, 1],
      [2, 3],
    ],
  },
  'jobs by name': { A: { r: 0, p: 9 }, B: { r: 1, p: 2 } },
  'JSON columns': { r: [0, 2], p: [9, 8] },
  'pandas columns': { r: { 0: 0, 1: 2 }, p: { 0: 9, 1: 8 } },
  'an instance with a policy': { instance: THREE_JOBS, policy: { name: 'sleepy', params: { alpha: '1/4' } } },
  'a certificate': JSON.parse(await exported('json')),
  'a hunt': { best: finding },
};
const TEXTS = {
  ...Object.fromEntries(Object.entries(TABLES).map(([name, write]) => [name, write(TABLE)])),
  ...Object.fromEntries(Object.entries(DOCUMENTS).map(([name, value]) => [name, JSON.stringify(value, null, 1)])),
  'one column': 'size\n5\n7',
  'a row of sizes': 'size\n5\t7',
  'no header': '0 9\n5 8\n3 7',
  'a count and no header': '3\n0 9\n5 8\n3 7',
  notation: '2×(0, 1)\n(1/2, 3)',
  p_cmax: 'p p_cmax 3 2\n5 6\n7 0',
  'a list of sizes': '2\n4\n5\n6\n7\n8',
  'a CSV export': await exported('csv'),
  'a Markdown export': await exported('markdown'),
  'a LaTeX export': await exported('latex'),
  'terminal output': findingText(finding, { width: 100 }),
};

const word = fc.oneof(
  fc.stringMatching(/^[a-z]{2,8}$/),
  fc.constantFrom('q', 'w', 'n', 'id', 'name', 'due', 'setup', 'qty', 'time', 'policy', 'params', 'Total', 'Avg', 'c'),
);
const number = fc.oneof(fc.integer({ min: 4, max: 999 }).map(String), fc.constantFrom('4.5', '7/2'));
const lines = fc.oneof(
  fc
    .tuple(
      fc.constantFrom('', '', '#', '# ', '"#', '% ', '// ', 'c ', '| ', '<!-- ', '('),
      fc.array(fc.oneof(word, number, number), { minLength: 1, maxLength: 4 }),
      fc.constantFrom(',', ';', '\t', ' ', ' | ', ' & ', ' = ', ', '),
      fc.constantFrom('', '', '"', ' |', ' \\\\', ' -->', ')'),
    )
    .map(([before, cells, gap, after]) => before + cells.join(gap) + after),
  fc.constantFrom('ξ = 0.25', 'ε = 0.25', 'm = 7', '0×(4, 5)', '(7 rows)', '/* 4 5 */', 'sep=;'),
);

function outcome(read) {
  try {
    return read();
  } catch (error) {
    expect(error.name, error.stack).toBe('InputError');
    return undefined;
  }
}

const readText = (text) =>
  outcome(() => {
    const { instance, policy, notes } = parseInstanceText(text, { machines: 2 });
    return { result: [instanceToJson(instance), policy], notes: notes.join('\n') };
  });

/** Whether a note has this line's number, alone or in a range. */
function namesLine(notes, line) {
  const places = notes.match(/\blines? [\d–, ]+(and [\d–]+)?/g)?.join(' ') ?? '';
  return [...places.matchAll(/(\d+)(?:–(\d+))?/g)].some(([, first, last = first]) => +first <= line && line <= +last);
}

function expectHeard(before, after, isNamed, shown) {
  const isSilent = after && isDeepStrictEqual(after.result, before.result) && !isNamed(after.notes);
  expect(isSilent ? `${shown}\n${after.notes}` : '').toBe('');
}

function withKey(value, place, key, added) {
  const copy = structuredClone(value);
  const objects = (part) =>
    typeof part === 'object' && part
      ? [...(Array.isArray(part) ? [] : [part]), ...Object.values(part).flatMap(objects)]
      : [];
  const all = objects(copy);
  fc.pre(!(key in all[place % all.length]));
  all[place % all.length][key] = added;
  return copy;
}
const keys = [fc.nat(), word, fc.oneof(number, word, fc.constantFrom(null, true, [4, 5], { r: 4, p: 5 }, {}))];

describe('an addition changes the result, is named in a note, or is refused', () => {
  it.each(Object.entries(TEXTS))('a line in %s', (_, text) => {
    const [before, old] = [readText(text), text.split('\n')];
    fc.assert(
      fc.property(fc.nat(old.length), lines, (place, line) => {
        const changed = old.toSpliced(place, 0, line).join('\n');
        // A line may also become the name of a column, or part of a label in LaTeX.
        const asColumn = [`"${line.split(/[,;"\t]/)[0].trim()}`, 'job" went', 'the column "Jobs"'];
        const isNamed = (notes) =>
          namesLine(notes, place + 1) ||
          [...asColumn, 'says 7'].some((text) => text !== '"' && notes.includes(text) && !before.notes.includes(text));
        expectHeard(before, readText(changed), isNamed, changed);
      }),
      { numRuns: 150 },
    );
  });

  it.each(Object.entries(TABLES))('a column in %s', (_, write) => {
    const cells = fc.array(fc.oneof(number, word, fc.constant('')), { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(fc.nat(3), word, cells, (place, name, column) => {
        const text = write(TABLE.map((row, index) => row.toSpliced(place, 0, [name, ...column][index])));
        expectHeard(readText(write(TABLE)), readText(text), (notes) => notes.includes(`"${name}`), text);
      }),
    );
  });

  it.each(Object.entries(DOCUMENTS))('a key in %s', (_, value) => {
    const before = readText(JSON.stringify(value));
    fc.assert(
      fc.property(...keys, (place, key, added) => {
        const text = JSON.stringify(withKey(value, place, key, added));
        // A certificate that is no longer one has all its other parts named.
        const isNamed = (notes) => notes.includes(`${key}"`) || notes.includes('algSchedule"');
        expectHeard(before, readText(text), isNamed, text);
      }),
    );
  });

  it('a key in an adversary or a bound', async () => {
    const { best } = await bound(adversary, { db: newDb() });
    for (const value of [adversary, { adversary }, best, { best }]) {
      const read = (given) =>
        outcome(() => {
          const { adversary: result, notes } = readAdversaryObject(given);
          return { result, notes: notes.join() };
        });
      expect(read(value).notes).toBe('');
      fc.assert(
        fc.property(...keys, (place, key, added) => {
          const isNamed = (notes) => notes.includes(`${key}"`) || notes.includes('formatVersion"');
          expectHeard(read(value), read(withKey(value, place, key, added)), isNamed, key);
        }),
      );
    }
  });

  it('a key or a comment in a file to verify', async () => {
    await fc.assert(
      fc.asyncProperty(...keys, async (place, key, added) => {
        const checked = await verify([withKey({ best: finding }, place, key, added)]).catch((error) => error);
        if (checked.ok) expect(checked.unchecked[0].fields).toEqual([key]);
        else expect(checked.name ?? 'InputError').toBe('InputError');
      }),
      { numRuns: 40 },
    );
    const { unchecked } = await verify([fileWith('a.json', `\n// the ratio is 2\n${await exported('json')}`)]);
    expect(unchecked[0].fields).toEqual(['the comment on line 2']);
  });
});

it('has no note for a file that is used whole', () => {
  const { 'a hunt': hunt, 'a certificate': certificate, 'a CSV export': csv, p_cmax, notation, JSON: json } = TEXTS;
  for (const text of [
    hunt,
    certificate,
    csv,
    p_cmax,
    notation,
    json,
    ...Object.keys(TABLES).map((name) => TEXTS[name]),
  ])
    expect(readText(text).notes.replace(/^using 2 machines.*/, ''), text).toBe('');
});

describe('a note reaches the user', () => {
  const file = fileWith('a.json', JSON.stringify({ ...THREE_JOBS, remark: 1 }));
  const game = fileWith('b.json', `// mine\n${JSON.stringify({ adversary, remark: 1 })}`);

  it.each([
    ...['opt', 'eval', 'sharpen', 'simplify', 'explain', 'formula'].map((command) => `${command} ${file}`),
    `bound ${game}`,
    `duel --adversary ${game}`,
  ])('in command %#', async (command) =>
    expect((await cliHere(`${command} --json --db ${newDb()}`)).stderr).toContain('note: the key "remark" went unused'),
  );

  it('in the library, whether or not the program listens', async () => {
    const notes = [];
    await optimum(file, { onNotice: (note) => notes.push(note) });
    expect(notes).toEqual(['the key "remark" went unused']);
    const program = `import('#src/index.js').then(({ optimum }) => optimum(${JSON.stringify(file)}))`;
    expect((await launch(process.execPath, ['-e', program], { cwd: ROOT }).ended).stderr).toContain(notes[0]);
  });
});
