import { describe, expect, it } from 'vitest';
import { parseInstanceText } from '#src/formats/read/instances/instance-file.js';
import { decodeText } from '#src/formats/read/text.js';

const read = (content) =>
  parseInstanceText(decodeText(Buffer.from(content)), { machines: 2 })
    .instance.jobs.map(({ release, size }) => `${release} ${size}`)
    .join('; ');

describe('a file from Windows', () => {
  const ansi = (text) => Buffer.from(text.replaceAll('–', '\x96').replaceAll('…', '\x85'), 'latin1');
  const utf16 = (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');

  it.each(
    Object.entries({
      'accents in labels': ansi('Tâches de mars\nsep=;\njob;r;p\nLéo;0;1,5\nTâche n° 7;2;3'),
      'Export-Csv': utf16('#TYPE System.Management.Automation.PSCustomObject\n"r","p"\n"0","1.5"\n"2","3"\n'),
      'Format-Table': utf16('\nName Release Size\n---- ------- ----\nA          0  1.5\nB          2    3\n\n'),
      'ConvertTo-Json': utf16('[\n    {\n        "r":  "0",\n        "p":  1.5\n    },\n    { "r":  2, "p":  3 }\n]\n'),
      'big-endian UTF-16': utf16('r,p\n0,1.5\n2,3').swap16(),
      'a million empty rows': `r,p\n0,1.5\n2,3\n${',\r\n'.repeat(2 ** 20)}`,
    }),
  )('reads with %s', (_, content) => expect(read(content)).toBe('0 3/2; 2 3'));

  it.each([
    ...['1½', '1\xa0200', '2×3', '2–1'].map((size) => `r,p\n0,${size}`),
    ...['J1–J3', 'J1, …, J3', 'J1\xa0–\xa0J3', '3×', '×3', 'A–C', '3\xa0jobs'].map((label) => `jobs;r;p\n${label};0;1`),
    '×,r,p\n3,0,1',
    'r (µs),p (s)\n0,1',
    '2×(0, 1)',
    '(0, 1)×2',
  ])('is refused where a lost character could change %j', (text) =>
    expect(() => read(ansi(text))).toThrow(/save it as UTF-8/),
  );
});

it('refuses UTF-16 without a byte order mark, and says what to do', () =>
  expect(() => read(Buffer.from('r,p\n0,1', 'utf16le'))).toThrow(/save it as UTF-8/));
