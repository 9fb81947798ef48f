import type { Command } from 'commander';
import { kernelInfo } from '../kernel/select.js';
import { withOutputFlags, type OutputFlags } from './flags.js';
import { emit, table } from './output.js';

export function addInfo(program: Command): void {
  withOutputFlags(program.command('info').description('show which kernel is in use')).action((flags: OutputFlags) => {
    const info = kernelInfo();
    const rows = Object.entries(info).map(([key, value]) => [key, String(value)]);
    emit(info, flags, () => table(rows, 2));
  });
}
