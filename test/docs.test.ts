import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { strengthOf } from '#src/core/findings/finding.js';
import { truncated } from '#src/formats/text/notation.js';
import { ROOT } from './helpers.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const under = (folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name));
const prose = (page) => read(page).replace(/^```.*?^```/gms, '');
const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, match]) => match);

const PAGES = ['README.md', ...under('docs').filter((file) => file.endsWith('.md'))];
const CODE = ['src', 'workers', 'scripts', 'schemas', 'examples'].flatMap(under);

const LINKS = PAGES.flatMap((page) =>
  matches(prose(page), /\]\((?!https?:)([^)]+)\)/g).map((link) => {
    const [path, anchor] = link.split('#');
    return { page, file: path ? join(dirname(page), path) : page, anchor };
  }),
);

/** As GitHub makes them. */
const anchorsOf = (page) =>
  matches(prose(page), /^#+ (.*)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

it('links only to files and headings that exist', () => {
  const works = ({ file, anchor }) => existsSync(join(ROOT, file)) && (!anchor || anchorsOf(file).includes(anchor));
  expect(LINKS.filter((link) => !works(link))).toEqual([]);
});

it('links to every page and figure from the README or the manual', () => {
  const linked = LINKS.map(({ file }) => file);
  expect(under('docs').filter((file) => basename(file).includes('.') && !linked.includes(file))).toEqual([]);
});

it('gives on the results page the ratios of the certificates that it links to', () => {
  const links = [...read('docs/reference/results.md').matchAll(/\[(\d+\.\d+)\]\(\.\.\/\.\.\/(results\/.*?)\)/g)];
  expect(links.length).toBeGreaterThan(60);
  for (const [, shown, file] of links)
    expect(truncated(strengthOf(JSON.parse(read(file))), shown.split('.')[1].length), file).toBe(shown);
});

it('draws on the map what its certificates say', () => {
  const drawn = matches(read('docs/map.svg'), /<text[^>]*>(<tspan.*?)<\/text>/g).map((text) =>
    text.replace(/<.*?>/g, ''),
  );
  const certified = under('results/map').map((file) => {
    const finding = JSON.parse(read(file));
    const ratio = truncated(strengthOf(finding), 4);
    return `${ratio >= 1.5 ? '≥ 1.5' : ratio}m = ${finding.instance.machines}`;
  });
  expect(drawn.sort()).toEqual(certified.sort());
});

it('names only source files and folders that exist', () => {
  // A page may leave out the leading folders of a path, and write * for a part of a name.
  const known = [...CODE, ...under('test'), ...under('results'), ...readdirSync(ROOT)];
  const exists = (path) => {
    const pattern = new RegExp(`(^|/)${path.replace(/\/$/, '').replaceAll('.', '\\.').replaceAll('*', '[^/]*')}$`);
    return known.some((file) => pattern.test(file));
  };
  const named = PAGES.flatMap((page) =>
    matches(prose(page), /`([\w./*-]+(?:\w\.(?:ts|js|json|cpp|py|sh)|\*\.\w+|\w\/))`/g),
  );
  expect(named).toContain('checker.ts');
  expect(named.filter((path) => !exists(path))).toEqual([]);
});

it('has every page that the code refers to', () => {
  const files = CODE.filter((file) => basename(file).includes('.'));
  const named = files.flatMap((file) => matches(read(file), /\b(docs\/[\w/-]+\.md)/g));
  expect(named).not.toEqual([]);
  expect(named.filter((page) => !PAGES.includes(page))).toEqual([]);
});
