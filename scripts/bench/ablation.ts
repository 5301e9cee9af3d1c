import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { geometricMean, inTurn, ROOT, scratchFile, table } from '../harness.js';
import { DEEP_TARGETS, PLATEAU_TARGETS, TARGETS, timeToReach } from './contenders.js';
import type { Settings } from './settings.js';

type Edit = [file: string, pattern: RegExp, replacement: string];

const constant = (file: string, name: string, value: string): Edit => [
  file,
  new RegExp(`const ${name} = [^;]*;`),
  `const ${name} = ${value};`,
];

/** Each part is switched off in a copy of the build, so that the product needs no switches. */
const VARIANTS: Record<string, Edit[]> = {
  Whole: [],
  'Without stepping stones': ['STONE_SHARE', 'SPRINT_SHARE'].map((name) => constant('runs/hunt/islands.js', name, '0')),
  'Without sprints': [constant('runs/hunt/islands.js', 'SPRINT_EPOCHS', '0')],
  'Without a limit on sizes': [['engines/instance-search/styles.js', /smallest: 0\.\d+/, 'smallest: 0']],
  'Without easing': [constant('engines/instance-search/plateau.js', 'MOST_CONSTANTS', '0')],
  'Without breeding among members': ['WIDEN', 'CROSS_OVER', 'REHEAT'].map((name) =>
    constant('engines/instance-search/island.js', name, '0'),
  ),
  'Without preferences': [['engines/instance-search/preference.js', /random\.uniform\(\) < chance/, 'false']],
  'Without linear programmes': [constant('engines/instance-search/climb.js', 'MOST_REGIONS', '0')],
};

function buildWith(edits: readonly Edit[]): string {
  const root = scratchFile('build');
  for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), join(root, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'));
  for (const [file, pattern, replacement] of edits) {
    const path = join(root, 'dist/src', file);
    const code = readFileSync(path, 'utf8');
    if (!pattern.test(code)) throw new Error(`${file} no longer has ${pattern}`);
    writeFileSync(path, code.replace(pattern, replacement));
  }
  return root;
}

export async function benchAblation({ seeds, cap }: Settings): Promise<void> {
  const targets = [...DEEP_TARGETS, ...PLATEAU_TARGETS.slice(0, 4), ...TARGETS.slice(-4, -1)];
  const runs = targets.flatMap((target) => seeds.map((seed) => ({ target, seed })));
  console.log(`\nCold hunts on one core. A miss counts as ${cap} s.`);
  const row = table('search', `runs that reach the goal, of ${runs.length}`, 'geometric mean, s');
  const builds = Object.entries(VARIANTS).map(([name, edits]) => ({ name, root: buildWith(edits) }));
  for (const { name, root } of builds) {
    const times = await inTurn(runs, ({ target, seed }) => timeToReach(target, { seed, cap, workers: 1, root }));
    row(name, times.filter((time) => time < cap).length, geometricMean(times).toFixed(2));
  }
}
