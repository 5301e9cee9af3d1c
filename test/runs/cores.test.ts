import { mkdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cpuQuota, usableCores } from '#src/runs/executors/cores.js';
import { fileWith, newFolder } from '../helpers.js';

describe('the CPU quota', () => {
  const v2 = '30 25 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw\n';
  const v1 = (top) =>
    `31 25 0:27 ${top} /cg/set ro - cgroup cgroup rw,cpuset\n32 25 0:28 ${top} /cg/cpu ro - cgroup cgroup rw,cpu,cpuacct\n`;
  const limit = (folder, quota) => ({ [`${folder}/cpu.cfs_quota_us`]: quota, [`${folder}/cpu.cfs_period_us`]: 50_000 });

  it.each([
    ['a v2 container', v2, '0::/', { 'cg/cpu.max': '250000 100000' }, 2.5],
    ['v2 without one', v2, '0::/', { 'cg/cpu.max': 'max 100000' }, Infinity],
    ['a v2 parent', v2, '0::/a/b', { 'cg/a/cpu.max': '50000 100000', 'cg/a/b/cpu.max': '400000 100000' }, 0.5],
    ['a v1 container', v1('/docker/x'), '5:cpuset:/y\n4:cpu,cpuacct:/docker/x', limit('cg/cpu', 150_000), 3],
    ['a v1 host', v2 + v1('/'), '4:cpuacct,cpu:/a\n0::/', { ...limit('cg/cpu', -1), ...limit('cg/cpu/a', 50_000) }, 1],
    ['no control groups', '', '', {}, Infinity],
  ])('is read for %s', (_, mountinfo, cgroup, limits, cores) => {
    const root = newFolder();
    const files = { 'proc/self/mountinfo': mountinfo, 'proc/self/cgroup': cgroup, ...limits };
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      fileWith(name, `${text}\n`, root);
    }
    expect(cpuQuota(root)).toBe(cores);
  });

  it('leaves at least one core, and no more than there are', () => {
    expect(usableCores()).toBeGreaterThanOrEqual(1);
    expect(usableCores()).toBeLessThanOrEqual(availableParallelism());
  });
});
