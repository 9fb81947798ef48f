import { checkWritable, writeWhole } from '../base/files.js';
import { toJson } from '../base/json.js';
import { refuseOption } from '../base/options.js';
import type { OutputFlags } from './flags.js';
import { STANDARD_OUTPUT, standardOutputHoldsFile } from './standard-output.js';

export const EXIT = { survivable: 0, 'plant-limited': 0, infeasible: 1, badInput: 2, unknown: 3 } as const;

/** Users' ids reach the terminal, where a control character could rewrite the screen. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

export function warn(message: string): void {
  process.stderr.write(`crosslayer: warning: ${printable(message)}\n`);
}

/** Before the work, refuses files that cannot be written, and two outputs that both want standard output. */
export function checkOutputs(files: Record<string, string | undefined>, json: boolean): void {
  const printed = Object.keys(files).filter((flag) => files[flag] === STANDARD_OUTPUT);
  // What -o writes is what --json prints.
  const rivals = [...printed.map((flag) => `${flag} -`), ...(json && !printed.includes('-o') ? ['--json'] : [])];
  if (rivals.length > 1) refuseOption(`${rivals[0]} and ${rivals[1]} both want standard output`, 'Drop one.');
  for (const file of Object.values(files)) if (file !== undefined && file !== STANDARD_OUTPUT) checkWritable(file);
}

/** Writes the file first, so that a failure to write leaves no output that claims success. */
export function emit(value: unknown, { json, output }: OutputFlags, summary: () => string[]): void {
  const text = json || output !== undefined ? toJson(value) : '';
  if (output !== undefined) writeWhole(output, text);
  if (standardOutputHoldsFile()) return;
  if (json) process.stdout.write(text);
  else process.stdout.write(printable([...summary(), ...(output ? [`Wrote ${output}.`] : []), ''].join('\n')));
}

/** Rows in aligned columns: the first `left` to the left and the others, usually numbers, to the right. */
export function table(rows: readonly (readonly string[])[], left = 0): string[] {
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  const pad = (cell: string, column: number): string => cell[column < left ? 'padEnd' : 'padStart'](widths[column]);
  return rows.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd());
}
