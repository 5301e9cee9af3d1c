import { describe, expect, it } from 'vitest';
import { evaluate } from '#src/index.js';
import { cli, cliJson, fileWith } from '../helpers.js';

const CLEAN = [
  ['0', '1/2'],
  ['0', '5/4'],
  ['1/8', '5/2'],
];
const CSV = 'release,size\n0,0.5\n0,1.25\n0.125,2.5\n';
const JSON_TEXT =
  '{"machines": 2, "jobs": [{"release": 0, "size": 0.5}, {"release": 0, "size": "5/4"}, {"release": 0.125, "size": 2.5}]}';
const read = async (content, machines = 2) =>
  (await evaluate(fileWith('input', content), { machines })).instance.jobs.map(Object.values);

describe('an instance file', () => {
  it.each(
    Object.entries({
      csv: CSV,
      json: JSON_TEXT,
      'json with comments and trailing commas': `// mine\n${JSON_TEXT.replace('}]}', '}, /* end */],}')}`,
      'json with other names':
        '{"M": 2, "Jobs": [{"r": 0, "p": 0.5}, {"arrival": 0, "p_j": 1.25, "id": 7}, {"r_j": 1.25e-1, "Size": 2.5}]}',
      'json pairs': '[[0, 0.5], [0, 1.25], [0.125, 2.5]]',
      'a code fence': `\`\`\`json\n${JSON_TEXT}\n\`\`\`\n`,
      tsv: CSV.replaceAll(',', '\t'),
      spaces: '  r_j   p_j\n  0     1/2\n  0     5/4\n  1/8   5/2',
      'spaces in names': 'job release time processing time\na 0 0.5\nb 0 1.25\nc 0.125 2.5',
      'aligned columns with spaces in cells':
        'note      r      p\nthe first  0      0.5\nnext one  0      1.25\nlast      0.125  2.5',
      markdown: '| r | p |\n|---|--:|\n| 0 | 0.5 |\n| 0 | 1.25 |\n| 0.125 | 2.5 |',
      'a byte-order mark and CRLF': `\uFEFF${CSV.replaceAll('\n', '\r\n')}`,
      'utf-16 le': Buffer.from(`\uFEFF${CSV}`, 'utf16le'),

      'windows-1252': Buffer.from(`Größe im März\n${CSV}`, 'latin1'),
      'semicolons and decimal commas': 'r;p\n0;0,5\n0;1,250\n0,125;2,5',
      'quoted decimal commas': 'r,p\n0,"0,5"\n0,"1,25"\n"0,125","2,5"',
      'a title and blank rows': `Worst case, by release and size\n,\n\n${CSV.replace('\n0,1', '\n,\n\n0,1')}`,
      'other columns, order and case': 'Note,Processing Time (s),Job,ARRIVAL\n"a, b",0.5,1,0\n,1.25,2,0\nc,2.5,3,0.125',
      'comments and a commented header': '# by hand\n# r p\n0 0.5\n# the large ones\n0 1.25\n0.125 2.5',
      'labels that begin with #': 'job,r,p\n#1,0,0.5\n#2,0,1.25\n#3,0.125,2.5',
      'a row of totals': 'job,r,p\n1,0,0.5\n2,0,1.25\n3,0.125,2.5\nTotal,0.125,4.25',
      'no header, but a zero': '0.5 0\n1.25 0\n2.5 0.125',
    }),
  )('reads the same with %s', async (_, content) => expect(await read(content)).toEqual(CLEAN));

  it.each(['r;p\n1.234,5;1.000.000', 'r,p\n"1,234.5","1,000,000"', 'r;p\n1 234,5;1 000 000'])(
    'reads thousands in %j',
    async (content) => {
      expect(await read(content)).toEqual([['2469/2', '1000000']]);
    },
  );

  it('reads JSON decimals exactly as typed', async () => {
    expect(await read('[[0.1, 0.30000000000000000001]]')).toEqual([
      ['1/10', '30000000000000000001/100000000000000000000'],
    ]);
  });

  it('reads p_cmax, a stated number of machines, and standard input', async () => {
    expect((await cliJson('opt -', { input: 'c comment\np p_cmax 5 2\n3 3 2\n2 2 0\n' })).opt.exact).toBe('6');
    expect((await cliJson('eval -', { input: `machines: 3\n${CSV}` })).instance.machines).toBe(3);
    expect(await cli('eval -', { input: CSV })).toMatchObject({ code: 2, stderr: expect.stringContaining('give -m') });
  });

  it.each([
    ['1 2\n3 4', /line 1: there is no header/],
    ['r,p\n0,1\n0,5,1,5', /line 3: it has 4 cells.*semicolons/],
    ['r;p\n0;1.234\n0,5;2', /line 2: "1.234" is ambiguous/],
    ['r,p\n0,"1,234"', /line 2: "1,234" is ambiguous/],
    ['r,p\n0,1/2/2024', /line 2: .*date/],
    ['r,p\n0,2024-01-02', /line 2: .*date/],
    ['r,arrival,p\n0,0,1', /line 1: both "r" and "arrival"/],
    ['relase,p\n1,1', /line 1: cannot find both columns/],
    ['r,p\n\n,1', /line 3: the column "r" is empty/],
    ['r p x\n0 1', /line 2: it has 2 cells/],
    ['r,p\n0,1\n0,"1', /line 3: a quotation mark/],
    ['r,p\n0,1\n#DIV/0!,1', /line 3: release: cannot read/],
    ['r,p\n0,1\n#N/A,1', /line 3: release: cannot read/],
    [`m${' '.repeat(3e6)}x`, /no jobs/],
    ['r,p\n0,0', /line 2: the size must be more than 0/],
    ['r,p\n-1,1', /line 2: the release must be 0 or more/],
    ['r,p\n0,1e101', /line 2: size: .*limit/],
    ['p p_cmax 3 2\n1 2 0', /announces 3 jobs, but 2/],
    ['{"jobs": [\n{"release": 0, "size": 1e999999999}]}', /line 2, jobs\[0\]: size: .*exponent/],
    ['{"jobs": [\n\n{"relase": 1, "size": 1}]}', /line 3, jobs\[0\]: the job has no release/],
    ['{"jobs": [{"release": 0, "size": 1/2}]}', /line 1, column \d+: invalid JSON/],
    ['{"jobs": [{"release": 0, "size": 1, "size": 2}]}', /appears twice/],
    ['{"jobs": [{"release": null, "size": 1}]}', /jobs\[0\]: "release" has no value/],
    ['{"machines": 2.5, "jobs": [[0, 1]]}', /machines must be a whole number/],

    ['{"jobs": []}', /no jobs/],
    ['['.repeat(100_000), /nested deeper/],
    [`r,p\n${'0,1\n'.repeat(100_001)}`, /limit of 100000 jobs/],
    [`r,p\n${Array.from({ length: 2000 }, (_, i) => `0,1/${i + 1}\n`).join('')}`, /common denominator/],
    [Buffer.alloc(65 * 2 ** 20, ' '), /limit of 64 MiB/],
    [Buffer.alloc(100), /not a text file/],
    [CSV.replace('size', 'size\0'), /line 1 holds a NUL/],
    [`${CSV}${'0,1\n'.repeat(30)}\0\0`, /line 35 holds a NUL/],
  ])('names the cause and the place in case %#', async (content, cause) => {
    await expect(read(content)).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(cause) });
  });
});
