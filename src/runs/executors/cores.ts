import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, posix } from 'node:path';

/** Node 20 ignores a container's CPU quota, and later releases ignore one of less than a core. */
export function usableCores(): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(cpuQuota('/'))));
}

/** In cores: the tightest quota on this process's control group or one above it, under cgroup v1 or v2. */
export function cpuQuota(root: string): number {
  const read = (...path: string[]): string => textOf(join(root, ...path));
  const groups = read('proc/self/cgroup');
  const quotas = [Number.POSITIVE_INFINITY];
  for (const mount of read('proc/self/mountinfo').split('\n')) {
    const [, top, point, type, flags] = /^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/.exec(mount) ?? [];
    const isV2 = type === 'cgroup2';
    if (!isV2 && !flags?.split(',').includes('cpu')) continue;
    const [, group = top] = (isV2 ? /^0::(.*)$/m : /^\d+:(?:[^:\n]*,)?cpu(?:,[^:\n]*)?:(.*)$/m).exec(groups) ?? [];
    // A container may have only its own part of the tree mounted.
    const names = posix.relative(posix.resolve('/', top), posix.resolve('/', group)).split('/');
    const below = names.includes('..') ? [] : names;
    for (let depth = 0; depth <= below.length; depth++) {
      const file = (name: string): string => read(point, ...below.slice(0, depth), name);
      const [quota, period] = isV2 ? file('cpu.max').split(' ') : [file('cpu.cfs_quota_us'), file('cpu.cfs_period_us')];
      // Having no quota is written as "max" or -1.
      if (Number(quota) > 0 && Number(period) > 0) quotas.push(Number(quota) / Number(period));
    }
  }
  return Math.min(...quotas);
}

function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
