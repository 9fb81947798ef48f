import { expect, it, vi } from 'vitest';
import { cpuQuota } from '../../src/base/cpu-quota.js';

const V2 = '30 22 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw';
const V1 = [
  '31 22 0:27 /docker/a /set rw - cgroup cgroup rw,cpuset',
  '32 22 0:28 /docker/a /cpu rw - cgroup cgroup rw,cpu,cpuacct',
].join('\n');
const V1_GROUPS = '3:cpuset:/other\n2:cpu,cpuacct:/docker/a\n';
const period = { '/cpu/cpu.cfs_period_us': '100000\n' };

it.each([
  ['a container', V2, '0::/\n', { '/cg/cpu.max': '200000 100000\n' }, 2],
  ['part of a core', V2, '0::/\n', { '/cg/cpu.max': '10000 100000\n' }, 1],
  ['no quota', V2, '0::/\n', { '/cg/cpu.max': 'max 100000\n' }, Infinity],
  ['a group above', V2, '0::/a/b\n', { '/cg/a/cpu.max': '250000 100000', '/cg/a/b/cpu.max': '800000 100000' }, 3],
  ['version 1', V1, V1_GROUPS, { ...period, '/cpu/cpu.cfs_quota_us': '400000\n' }, 4],
  ['version 1 without a quota', V1, V1_GROUPS, { ...period, '/cpu/cpu.cfs_quota_us': '-1\n' }, Infinity],
  ['no control groups', '', '', {}, Infinity],
])('reads the CPU quota of %s', (_, mounts, groups, files, cores) => {
  const tree = { '/proc/self/mountinfo': mounts, '/proc/self/cgroup': groups, ...files };
  expect(cpuQuota((file) => tree[file] ?? '')).toBe(cores);
});

it('sizes the threads and the pool by the quota, not by the host', async () => {
  vi.resetModules();
  vi.doMock('node:os', async (original) => ({ ...(await original()), availableParallelism: () => 64 }));
  vi.doMock('../../src/base/cpu-quota.js', () => ({ cpuQuota: () => 3 }));
  const { Run } = await import('../../src/base/run.js');
  const { poolInfo } = await import('../../src/runtime/pool.js');
  expect([new Run().threads, poolInfo().workers]).toEqual([3, 4]);
});
