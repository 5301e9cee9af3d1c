import { describe, expect, it } from 'vitest';
import { parseInstanceText } from '#src/formats/read/instances/instance-file.js';

function read(content, options) {
  const { instance, notes } = parseInstanceText(content, { machines: 2, ...options });
  return { jobs: instance.jobs.map(({ release, size }) => `${release} ${size}`).join('; '), notes: notes.join('\n') };
}
const reads = (cases) =>
  it.each(cases)('reads %j', (content, jobs, note = /^/, options = {}) =>
    expect(read(content, options)).toEqual({ jobs, notes: expect.stringMatching(note) }),
  );
const refuses = (cases) =>
  it.each(cases)('refuses %j', (content, cause, options = {}) => expect(() => read(content, options)).toThrow(cause));
const TWO = 'job,r,p\nA,0,3\nB,1,4\n';

describe('a line that begins with a comment mark', () => {
  reads([
    ['order,r,p\n#41,0,3\n"#42b",1,9\n#x,2,2', '0 3; 1 9; 2 2'],
    [`${TWO}"#C",2,2\n"%D",2,1`, '0 3; 1 4; 2 2; 2 1'],
    [`${TWO}# C,2,2`, '0 3; 1 4', /^line 4: "# C,2,2" went unused$/],
    ['r p\n0 3 # or 5', '0 3', /^line 2: "# or 5" went unused$/],
  ]);
  refuses([
    [`${TWO}#C,2,2`, /line 4: it could be a job or a comment/],
    ['#DIV/0!,1\n0,2\n5,3', /line 1/],
  ]);
});

describe('a row of totals', () => {
  const rows = [
    'Total time,1,7',
    'Avg,1,7',
    'Avg,0.5,3.5',
    ',1,7',
    ',,7',
    '**Total**,1,8',
    'Summe,1,7',
    'mean size,,4',
  ];
  reads([
    ...rows.map((row) => [TWO + row, '0 3; 1 4', /^line 4 is a summary/]),
    ['r,p,job\n0,3,A\n1,4,B\n1,7,Total', '0 3; 1 4', /^line 4 is a summary/],
    ['job r p\nA 0 3\nB 1 4\nTotal 7', '0 3; 1 4', /^line 4/],
    [`${TWO}C,1,4\nAverage,0.67,3.67`, '0 3; 1 4; 1 4', /^line 5 is a summary/],
    [`${TWO}C,1,7`, '0 3; 1 4; 1 7', /^$/],
    ['r,p,setup\n0,2,1\n0,4,1\n1,3,', '0 2; 0 4; 1 3'],
    [`${TWO},2,5`, '0 3; 1 4; 2 5'],
    [`${TWO}Yhteensä,1,7`, '0 3; 1 4; 1 7', /line 4 was read as a job, although/],
    ['job,r,p\nmax pool,0,3\nconv,1,4\navg pool,1,4', '0 3; 1 4; 1 4'],
  ]);
  refuses(['Max,1,4', 'sum,1,9'].map((row) => [TWO + row, /line 4: .* could be a job or a summary/]));
});

describe('several numbers under one name', () => {
  reads(['\t', ';', ', '].map((gap) => [`Processing time\n${[120, 250, 380].join(gap)}`, '0 120; 0 250; 0 380']));
  refuses([
    ...['120 250 380', '120,250,380', '5\n120 250'].map((rows) => [`size\n${rows}`, /one number or several/]),
    ['r,p\n0,120\t250', /line 2: size: cannot read/],
    ['Processing time\n5\t7\nRelease time\n0\t1', /line 1: "Processing time" stands alone/],
    ['Release\n0 1\nSize\n5 7', /line 1: "Release" stands alone/],
    ['Size\n5\n7\nRelease\n0\n1', /line 4: a second header/],
    [`${TWO}r,job,p\n2,3,4`, /line 4: a second header/],
  ]);
});

describe('units', () => {
  const table = ([release, size]) => `arrival (${release}),burst [${size}]\n0,1`;
  const alike = [
    ['sec', 's'],
    ['in minutes', 'min'],
    ['us', 'µs'],
    ['AT', 'BT'],
    ['r_j', 'p_j'],
  ];
  const unlike = [
    ['seconds', 'milliseconds'],
    ['in hours', 'in days'],
    ['ticks', 'ms'],
    ['10 ms', 'ms'],
    ['Tage', 'Stunden'],
  ];
  reads(alike.map((units) => [table(units), '0 1']));
  refuses([
    ...unlike.map((units) => [table(units), /different units/]),
    ['arrivalMs,burstSec\n0,1', /different units/, { releaseColumn: 1, sizeColumn: 2 }],
    ['[{"r": 0, "p (s)": 1}, {"r": 0, "p (ms)": 1}]', /different units/],
  ]);
});

describe('thousands marks', () => {
  reads([
    ['r,p\n0,"1,200.25"\n"1,000",750', '0 4801/4; 1000 750'],
    ['r;p\n1.000;1.200,25', '1000 4801/4'],
    ['r,p\n"1,000",750.5', '1000 1501/2'],
  ]);
  refuses([['r;p\n1,250;2.5', /ambiguous/]]);
});

describe('a table without a header', () => {
  const sizes = { releaseColumn: 'none', sizeColumn: 1 };
  reads([
    ['5\n7\n3\n9', '0 5; 0 7; 0 3; 0 9', /released at 0/, sizes],
    ['P,0,3\nB,1,4', '0 3; 1 4', /column 1 went unused/, { releaseColumn: 2, sizeColumn: 3 }],
    ['2\n2 10 30\n3 20 40', '10 2; 20 3', /number of jobs\ncolumn 3/, { releaseColumn: 2, sizeColumn: 1 }],
    ['Mine\n0.0e+00,5,\n2.0e+00,7,', '0 5; 2 7', /line 1: "Mine"/],
  ]);
  refuses([
    ['2\n2 10 30\n3 20 40', /column 1 begins "2, 3", column 2 begins "10, 20", column 3 begins "30, 40"; name/],
    ['2\n0 5 1\n1 7 1\n2 3 2', /line 1: .* neither a job nor their number, 3/, sizes],
    ['(5, 1)', /no columns to pick/, { sizeColumn: 1 }],
  ]);
});

describe('what is not a release or a size', () => {
  reads([
    ['[{"r": 0, "p": 3}, {"r": 1, "p": 3, "q": 7}]', '0 3; 1 3', /key "q" went unused/],
    ['job,r,p,setup,\nA,0,3,,\nB,0,3,4,x', '0 3; 0 3', /^the column "setup" and column 5 went unused$/],
    ['(4.5)\njob & r & p \\\\\n\\centering\nA\n& 0 & 1', '0 1', /line 1: .*4.5.*\nline 3: .*centering/],
    ['quantity,r,p\n2,0,5\n1,1,3', '0 5; 0 5; 1 3', /"quantity" was read as .* 3 in all/],
    ['jobs,r,p\nJ1–J2,0,5\nJ3,1,3', '0 5; 0 5; 1 3', /^$/],
  ]);
  refuses([
    ['[{"release": null, "size": 3}]', /jobs\[0\]: "release" has no value/],
    ['[[0, true]]', /"size" is not a number/],
    ['J1, J2 = (0, 1)', /cannot read "J1, J2 ="/],
    ['r,p,policy,params\n0,1,sleepy,alpha = 0.3', /cannot read the params/],
  ]);
});
