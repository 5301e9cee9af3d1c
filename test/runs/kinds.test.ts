import { expect, it } from 'vitest';
import { RUN_KINDS, runKindNamed, taskKindNamed } from '#src/runs/kinds.js';

it.each(Object.keys(RUN_KINDS))('finds the tasks of a %s by name, and its words for resume', async (name) => {
  const { TASKS } = await RUN_KINDS[name].tasks();
  expect(TASKS).not.toEqual([]);
  for (const task of TASKS) expect(await taskKindNamed(task.name)).toBe(task);
  expect((await import(`../../dist/src/cli/commands/${name}.js`)).printResult).toBeTypeOf('function');
});

it.each(['later', 'constructor'])('knows no run and no task of the kind %s', async (name) => {
  await expect(runKindNamed(name)).rejects.toThrow(`this release knows no run of the kind "${name}"`);
  expect(await taskKindNamed(name)).toBeUndefined();
});
