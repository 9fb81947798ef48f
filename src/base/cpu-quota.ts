import { readFileSync } from 'node:fs';
import { posix } from 'node:path';

type Read = (file: string) => string;

/**
 * The cores' worth of time that Linux's control groups allow this process, rounded up, or Infinity. Node 20 reports
 * all of the host's cores to a container, and threads beyond its quota only get it throttled.
 */
export function cpuQuota(read: Read = readOrEmpty): number {
  const groups = read('/proc/self/cgroup').split('\n');
  const quotas = read('/proc/self/mountinfo')
    .split('\n')
    .flatMap((mount) => {
      const [, root, folder, type, options] = /^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)/.exec(mount) ?? [];
      if (!type || (type === 'cgroup' && !options.split(',').includes('cpu'))) return [];
      const line = type === 'cgroup2' ? /^0::(.*)/ : /^\d+:(?:[^:]*,)?cpu(?:,[^:]*)?:(.*)/;
      const group = groups.map((each) => line.exec(each)?.[1]).find(Boolean);
      if (!group) return [];
      // A group is bound by the quota of each group above it.
      const steps = posix.relative(root, group).split('/').filter(Boolean);
      const below = steps.includes('..') ? [] : steps.map((_, at) => posix.join(folder, ...steps.slice(0, at + 1)));
      return [folder, ...below].map((each) => quotaIn(each, type, read));
    });
  return Math.ceil(Math.min(...quotas));
}

function quotaIn(folder: string, type: string, read: Read): number {
  const [time, period] =
    type === 'cgroup2'
      ? read(`${folder}/cpu.max`).split(' ')
      : [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)];
  // No quota is written as "max", or as -1.
  const cores = Number(time) / Number(period);
  return cores > 0 ? cores : Infinity;
}

function readOrEmpty(file: string): string {
  try {
    return process.platform === 'linux' ? readFileSync(file, 'utf8') : '';
  } catch {
    return '';
  }
}
