import { copyFileSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { fileWith, launch, newFolder, ROOT } from '../helpers.js';

it('fails the lint on an import that goes up the layout, even of a type, and on a cycle', async () => {
  const cwd = newFolder();
  copyFileSync(join(ROOT, '.dependency-cruiser.js'), join(cwd, 'layout.mjs'));
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
  const files = {
    'src/runs/hunt/plan.ts': "import '../../store/fine.js'; export type Plan = 1;",
    'src/runs/prove/up.ts': "import '../hunt/plan.js';",
    'src/runs/new-kind/kind.ts': "import '../hunt/plan.js';",
    'src/store/fine.ts': 'export {};',
    'src/store/up.ts': "import type { Plan } from '../runs/hunt/plan.js'; export type Row = Plan;",
    'src/core/model/a.ts': "import './b.js';",
    'src/core/model/b.ts': "await import('./a.js');",
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    fileWith(name, text, cwd);
  }
  const { code, stdout } = await launch('node_modules/.bin/depcruise', ['-c', 'layout.mjs', 'src'], { cwd }).ended;
  expect(code).not.toBe(0);
  expect(stdout.match(/(?<=error )no-[\w-]+/g).sort()).toEqual([
    'no-cycle',
    'no-import-up-from-runs-prove',
    'no-import-up-from-store',
  ]);
});
