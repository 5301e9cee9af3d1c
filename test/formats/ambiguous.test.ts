import { describe, expect, it } from 'vitest';
import { evaluate, exportFinding, optimum, sharpen, verify } from '#src/index.js';
import { cliJson, fileWith, newDb, THREE_JOBS } from '../helpers.js';

const opt = async (content, options = { machines: 1 }) =>
  (await optimum(fileWith('input', content), options)).opt.exact;
const MEMORY = 'pid,size,arrival,burst\nA,100,0,3\nB,200,1,4\nC,50,2,2';
const SWF = `; MaxProcs: 2\n${['1 0 0 4', '2 3 0 5'].map((start) => `${start}${' -1'.repeat(14)}\n`).join('')}`;

describe('a file with two likely readings', () => {
  it.each([
    [MEMORY, /line 1: both "size" and "burst" could be the size; pick one with --size-column/],
    ['size,arrival,cpu\n100,0,3', /both "size" and "cpu"/],
    ['[{"size": 100, "arrival": 0, "burst": 3}]', /jobs\[0\]: both "size" and "burst"/],
    ['[{"length": 100, "r": 0, "time": 3}]', /both "length" and "time"/],
    ['submit,arrival,p\n0,1,2', /both "submit" and "arrival".*--release-column/],
    ['3 2\n0 1\n0 1\n1 1', /line 1: .*"3 2" could be a job, or the numbers/],
    ['# m n\n2,3\n0,1\n0,1\n1,1', /line 2: .*"2,3" could be a job/],
    ['0 5\n1 3\n2 4', /may be labels or releases/],
    ['0 1\n0 2\nr p\n1 1', /line 1: these numbers stand above the header on line 3/],
    ['m = 2\nm = 3\nr p\n0 1', /both 2 and 3 as the number of machines/],
    ['m = 2\nr,p,m\n0,1,3', /both 3 and 2 as the number of machines/],
    ['arrival (ms),duration (s)\n0,1', /different units/],
    [
      'r,p,note\n0,2,"big\n0,16,x\n0,2,jobs"',
      /line 2: a quotation mark is not closed, and would hide the job on line 3/,
    ],
    ['id,begin,work\nA,0,3\nB,1,4', /line 1: .* among "id", "begin", "work".*--release-column and --size-column/],
    ['3\n0 4 7\n2 3 1\n9 2 5', /line 2: .*column 3 begins "7, 1, 5"/],
    ['3 3\n0 4 7\n2 3 1\n9 2 5', /line 2: there is no header/],
    [SWF, /line 2: .*SWF.*--release-column 2 --size-column 4/],
  ])('is refused in case %#', (content, cause) =>
    expect(opt(content)).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(cause) }),
  );

  it.each([
    [MEMORY, { sizeColumn: 'Burst' }, '9'],
    [MEMORY, { sizeColumn: 2, releaseColumn: 'none' }, '350'],
    [
      '[{"size": 100, "arrival": 0, "burst": 3}, {"size": 200, "arrival": 1, "burst": 4}]',
      { sizeColumn: 'burst' },
      '7',
    ],
    ['id,begin,work\nA,0,3\nB,5,4', { releaseColumn: 'begin', sizeColumn: 'work' }, '9'],
    ['id,begin,work\nA,0,3\nB,5,4', { releaseColumn: '2', sizeColumn: '3' }, '9'],
    ['3\n0 4 7\n2 3 1\n9 2 5', { releaseColumn: 1, sizeColumn: 2 }, '11'],
    ['7 2\n3 4', { sizeColumn: 1 }, '12'],
    ['[[9, 0, 1], [9, 5, 2]]', { releaseColumn: 2, sizeColumn: 3 }, '7'],
    [SWF, { releaseColumn: 2, sizeColumn: 4 }, '9'],
  ])('is read once the columns are picked, in case %#', async (content, choice, expected) =>
    expect(await opt(content, { machines: 1, ...choice })).toBe(expected),
  );

  it('names the columns when a picked one is missing', () =>
    expect(opt(MEMORY, { sizeColumn: 'brust' })).rejects.toThrow(/--size-column "brust" is not one of "pid", "size"/));
});

describe('a file with one likely reading', () => {
  it.each(
    ['burst', 'burst_time', 'run time', 'Service Time', 'execution time'].flatMap((size) =>
      ['arrive', 'arrival_time', 'submit time'].map((release) => [release, size]),
    ),
  )('is read with the columns %s and %s', async (release, size) => {
    for (const gap of [',', ' '])
      expect(await opt(`id,${release},${size}\nA,0,3\nB,1,4\nC,2,2`.replaceAll(',', gap))).toBe('9');
  });

  it.each([
    ['machines: 1\nr p\n0 2\n# "big\n0 16\n# jobs"\n0 2', '20'],
    ['m=1\nr,p\n0,2\n% a 5", "big\n0,16\n// jobs"\n0,2', '20'],
    ['m=1\nr p\n0 2 # "big\n0 16\n0 2 # jobs"', '20'],
    ['m=1\nnote,r,p\n"two\n# lines",0,2\n"a ""b"", c",0,3', '5'],
    ['m=2\n3\n0 1\n0 1\n1 1', '2'],
    ['2\n5\n3\n3\n2\n2\n2\n', '6'],
    ['5 2\n3 3 2 2 2\n', '6'],
  ])('loses no job in case %#', async (content, expected) => expect(await opt(content, {})).toBe(expected));
});

describe('an instance', () => {
  it('given as an object is read as the same JSON in a file', async () => {
    const expected = await evaluate(THREE_JOBS);
    const pairs = THREE_JOBS.jobs.map(Object.values);
    expect(await evaluate({ machines: 2, jobs: pairs })).toEqual(expected);
    expect(await evaluate({ m: 2, jobs: pairs.map(([r, p]) => ({ r, p })) })).toEqual(expected);
    for (const jobs of [[null], [[0]], [{ release: 0 }], new Array(1)])
      await expect(evaluate({ machines: 2, jobs })).rejects.toThrow(/job must be|has no size/);
  });

  it('may be named by the id of a stored finding', async () => {
    const db = newDb();
    const stored = await evaluate(THREE_JOBS, { policy: 'sleepy', save: true, db });
    expect(await cliJson(`eval ${stored.id.slice(0, 6)} --db ${db}`)).toEqual(stored);
    expect((await evaluate(stored.id, { policy: 'lpt', db })).ratio.exact).toBe('4/3');
    expect((await optimum(stored.id, { db })).opt).toEqual(stored.opt);
  });

  it.each([
    ['sqrt(1000003)', 'sqrt(1000033)', 'sqrt(4000037)'],
    ['sqrt(999999999989)', 'sqrt(999999999961)+1e-300', 'sqrt(999999999959)+sqrt(2)'],
  ])('near the limits, such as with %s, has results that read back', async (...sizes) => {
    const instance = { machines: 2, jobs: sizes.map((size, job) => [job >> 1, size]) };
    const finding = await evaluate(instance, { policy: 'lpt' });
    for (const result of [finding, await sharpen(instance, { policy: 'lpt', db: newDb() })]) {
      const file = fileWith('x.json', await exportFinding(result, { format: 'json' }));
      expect((await cliJson(['verify', file])).ok).toBe(true);
      expect((await evaluate(file)).id).toBe(result.id);
      expect(await exportFinding(result, { format: 'latex' })).toContain('proposition');
    }
  });

  it('in a certificate beyond the limit on files reads back', async () => {
    const file = fileWith('large.json', JSON.stringify(await evaluate(THREE_JOBS)) + ' '.repeat(65 * 2 ** 20));
    expect((await verify([file])).ok).toBe(true);
  });
});
