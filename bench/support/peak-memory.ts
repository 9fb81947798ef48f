import { existsSync, readFileSync } from 'node:fs';

/** This process's peak resident memory in KB. On Linux, getrusage would include the parent's at the time of the fork. */
export function peakKilobytes(): number {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}
