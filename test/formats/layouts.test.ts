import { describe, expect, it } from 'vitest';
import { parseInstanceText } from '#src/formats/read/instances/instance-file.js';

const read = (text, options = { machines: 2 }) =>
  parseInstanceText(text, options)
    .instance.jobs.map(({ release, size }) => `${release} ${size}`)
    .join('; ');
const readsAs = (expected, texts) =>
  it.each(Object.entries(texts))('%s', (_, text) => expect(read(text)).toBe(expected));
const r = String.raw;

describe('a printed data frame', () =>
  readsAs('1 9; 2 8; 3 8', {
    pandas: '   release  size\n0        1     9\n1        2     8\n2        3     8',
    'a name of two words':
      '   release  duration  late fee\n0        1         9         6\n1        2         8         4\n2        3         8         5',
    'names of two words between single spaces':
      '  release time size late fee\n1            1    9        6\n2            2    8        4\n3            3    8        5',
    'row names and text': '      note  r  p\nA  big one  1  9\nB    small  2  8\nC      NaN  3  8',
    'a sorted index and a footer': '    r  p\n7   1  9\n10  2  8\n0   3  8\n\n[3 rows x 2 columns]',
    'a named index': '     r  p\njob      \nA    1  9\nB    2  8\nC    3  8',
    'the release as the index': '         size\nrelease\n1           9\n2           8\n3           8',
    'flush left': '   release  size  late fee\n0  1        9     6\n1  2        8     4\n2  3        8     5',
    'no index': ' release  size\n       1     9\n       2     8\n       3     8',
    'only an indented header': '   r p w\n1 9 5\n2 8 5\n3 8 5',
    'to_csv with commas': ',r,p\n0,1,9\n1,2,8\n2,3,8',
    'to_csv with tabs': '\tr\tp\tw\n0\t1\t9\t4\n1\t2\t8\t4\n2\t3\t8\t4',
    'write.table': '"r" "p"\n"1" 1 9\n"2" 2 8\n"3" 3 8',
    'an R matrix': '     r p\n[1,] 1 9\n[2,] 2 8\n[3,] 3 8',
    tibble: '# A tibble: 3 × 2\n  release  size\n    <dbl> <int>\n1       1     9\n2       2     8\n3       3     8',
    'data.table': '       r     p\n   <num> <num>\n1:     1     9\n2:     2     8\n3:     3     8',
    polars:
      'shape: (3, 2)\n┌─────┬─────┐\n│ r   ┆ p   │\n│ --- ┆ --- │\n│ i64 ┆ f64 │\n╞═════╪═════╡\n│ 1   ┆ 9.0 │\n│ 2   ┆ 8.0 │\n│ 3   ┆ 8.0 │\n└─────┴─────┘',
    colours: '  r p\n\x1b[90m1\x1b[39m 1 9\n2 2 8\n3 3 8',
    'row names of two words':
      '       r  p  late fee\nJob A  1  9         6\nJob B  2  8         6\nJob C  3  8         6',
    'names of two letters': 'name,r,p\na b,1,9\nc d,2,8\ne,3,8',
    psql: ' r | p\n---+---\n 1 | 9\n 2 | 8\n 3 | 8\n(3 rows)',
    'numbered rows': 'No.,r,p\n1,1,9\n2,2,8\n5,3,8',
    'names that only look like ranges': 'id,r,p\n2024-2025,1,9\n1-3,2,8\njob-7,3,8',
    'a column of predecessors': 'job,r,p,after\nJ1,1,9,\nJ2,2,8,J1\nJ3,3,8,"J1, J2"',
    'jobs called P, Q and R': 'job release size\nP 1 9\nQ 2 8\nR 3 8',
  }));

describe('a table on its side, or jobs by name', () =>
  readsAs('0 9; 2 8; 3 8', {
    spaces: 'job 1 2 3\nr 0 2 3\np 9 8 8',
    'long names': 'm = 2\nprocessing time 9 8 8\nrelease time 0 2 3',
    commas: 'job,A,B,C\nrelease,0,2,3\nsize,9,8,8\ndue,1,1,1',
    markdown: '| | J1 | J2 | J3 |\n|-|-|-|-|\n| $r_j$ | 0 | 2 | 3 |\n| $p_j$ | 9 | 8 | 8 |',
    latex: r`\begin{tabular}{c|ccc} $j$ & 1 & 2 & 3 \\ \hline $r_j$ & 0 & 2 & 3 \\ $p_j$ & 9 & 8 & 8 \end{tabular}`,
    pandas: '         0  1  2\nrelease  0  2  3\nsize     9  8  8',
    lists: 'r = [0, 2, 3]\np: 9, 8, 8',
    'JSON by name': '{"A": {"release": 0, "duration": 9}, "P": {"r": 2, "p": 8}, "m": 2, "R": {"r": 3, "p": 8}}',
    'JSON by number': '{"jobs": {"J10": [3, 8], "J1": [0, 9], "J2": [2, 8]}}',
    'JSON by words, in the order typed': '{"jobs": {"wash": [0, 9], "dry": [2, 8], "fold": [3, 8]}}',
    'JSON with a job called M': '{"L": {"r": 0, "p": 9}, "M": {"r": 2, "p": 8}, "N": {"r": 3, "p": 8}}',
    'JSON columns': '{"machines": 2, "r": [0, 2, 3], "p": [9, 8, 8]}',
    'JSON columns from pandas': '{"release": {"0": 0, "1": 2, "2": 3}, "size": {"0": 9, "1": 8, "2": 8}}',
  }));

describe('equal jobs', () =>
  readsAs('0 1/2; 0 1/2; 0 1/2; 1/100 2', {
    ...Object.fromEntries(
      ['count', 'Multiplicity', 'copies', 'qty', 'number of jobs', '# jobs'].map((name) => [
        name,
        `r,p,${name}\n0,0.5,3\n0.01,2,1`,
      ]),
    ),
    ...Object.fromEntries(
      ['J1–J3', 'J1-J3', 'J1..J3', 'J1, J2, J3', 'J1, ..., J3', 'J1 to J3', 'J1-3', 'J₁…J₃', '3×'].map((label) => [
        label,
        `jobs          release  size\n${label.padEnd(12)}  0        1/2\nJ4            1/100    2`,
      ]),
    ),
    'a range of numbers': 'job,r,p\n1-3,0,1/2\n4,0.01,2',
    'a count in m': 'jobs,count,r,p\nJ1..Jk,m+1,0,1/2\nlast,1,0.01,2',
    'a count on its side': 'count 3 1\nr 0 0.01\np 0.5 2',
    'a count in JSON': '[{"r": 0, "p": 0.5, "count": 3}, {"r": 0.01, "p": 2}]',
    latex: r`Jobs & No. & $r_j$ & $p_j$ \\
      $J_1,\ldots,J_3$ & 3 & 0 & $\tfrac12$ \\ % small
      $J_4$ & 1 &
      $\frac{1}{100}$ & $\sqrt{4}$`,
    notation: '3×(0, 1/2); (1/100, 2)',
    'notation in ASCII': '# mine\n2x(0,1/2), (0,.5)\n1 * (0.01,2)',
    'notation with m and ξ': 'm = 3\nξ = 0.01\nm×(0, 1/2); (m−3)×(5, 5) and then (ξ, 200ξ).',
    'notation with a loop': '(0, i/(2i)) for i = 1..m+1; (1/100, m)',
    'notation in LaTeX': r`$3 \times \left(0, \frac{1}{2}\right), (\varepsilon, 2)$ with $\varepsilon = 0.01$`,
    'notation with the count behind': '(0, 1/2)×3 (0.01, 2)',
    tuples: '[(0, 0.5), (0, 0.5), (0, 0.5), (0.01, 2)]',
    'a set': '{3×(0, 0.5), (0.01, 2)}',
  }));

it('reads roots in the notation', () => expect(read('2×(0, 1); (3−√6, √6−1)')).toBe('0 1; 0 1; 3-sqrt(6) sqrt(6)-1'));

it('says which ξ it takes where none is given, and keeps within the range', () => {
  const table = '| r | p |\n|-|-|\n| ξ | 1 |';
  expect(parseInstanceText(table, { machines: 1 }).notes).toEqual([expect.stringContaining('1/1000000;')]);
  expect(read(`It holds where 0 < ξ < 1/5000000.\n\n${table}`)).toBe('1/10000000 1');
});

it.each([
  ['    r  p\n0   1  9\n.. .. ..\n99  3  8', /line 3: jobs are left out/],
  ['# A tibble: 12 × 2\n  r p\n1 1 9\n# ℹ 11 more rows', /line 4: jobs are left out/],
  ['# A tibble: 12 × 2\n  r p\n1 1 9', /announces 12 rows/],
  ['     r p\n  1: 1 9\n ---\n100: 3 8', /line 3: jobs are left out/],
  ['│ r ┆ p │\n│ 1 ┆ 9 │\n│ … ┆ … │', /line 3: jobs are left out/],
  ['release  duration  late fee\n0        1         9         6\n1        2         8         4', /may be one name/],
  ['r p\n0 1 9\n1 2 8', /line 2: it has 3 cells.*give each column a name/],
  ['number,r,p\n2,0,1\n1,1,2', /rename it "count" or "id"/],
  ['[{"n": 2, "r": 0, "p": 1}]', /rename it "count" or "id"/],
  ['count,copies,r,p\n1,2,0,1', /both "count" and "copies"/],
  ['count,r,p\n1.5,0,1', /line 2: .*whole number/],
  ['count,r,p\n1e30,0,1', /limit of 100000 jobs/],
  ['jobs,count,r,p\nJ1–J3,2,0,1', /line 2: its label names 3 .* count is 2/],
  ['jobs,r,p\nJ1..Jk,0,1', /line 2: cannot tell how many/],
  ['jobs,r,p\nJ1–J3,0,1\nJ3,0,1', /line 2: cannot tell how many/],
  ['r 0 2\np 9 8 8', /line 1: it has 2 values, but there are 3 sizes/],
  ['start 0 2\np 9 8 8', /line 1: it has 2 values/],
  ['{"P": [1, 2], "Q": [1, 3], "R": [2, 4]}', /could be the sizes or a job/],
  ['| r | p |\n| 0 | 1 |\n\nJ2 0 5', /line 4/],
  ['r: 0,2\np: 9,8', /one number or two/],
  ['P 1 9\nQ 2 8\nR 3 8', /cannot find both|no header/],
  ['{"start": [0, 2], "work": [9, 8]}', /needs a list "jobs"/],
  ['{"r": [0], "p": [9, 8]}', /as many values/],
  ['{"A": {"r": 0, "p": 1}, "B": {"r": 0}}', /job "B": the job has no size/],
  ['(0, 1), ..., (0, 9)', /left out/],
  ['(0, 1, 2)', /cannot read "\(0, 1, 2\)"/],
  ['(0, 1); 2(0, 3)', /cannot read "2"/],
  ['(0, 1/2m)', /add brackets/],
  ['(ε, 1)', /ε has no value/],
  ['# (size, release)\n(1, 2)', /size first/],
  ['1e9×(0, 1)', /limit of 100000 jobs/],
  ['r,p\n0,5m', /cannot read "5m"/],
  [r`r & p \\ 0 & $2\frac{1}{2}$ \\`, /cannot read/],
  ['| r | p |\n| 0 | 1 + α |', /depends on a parameter/],
  ['move  after  release  sizes\n1     -      0        1', /adversary's moves/],
])('refuses what it could misread, in case %#', (text, cause) => expect(() => read(text)).toThrow(cause));
