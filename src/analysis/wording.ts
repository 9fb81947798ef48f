import type { MadeFor } from './made-for.js';
// Phrases that the commands and the report share.
import { listOf, plural } from '../base/text.js';
import type { RiskKind } from '../network/risks.js';

/** "the loss of one fiber", "the loss of up to 2 fibers or sites". */
export function failureWords(failures: number, risks: readonly RiskKind[]): string {
  const kinds = failures > 1 ? risks : risks.map((kind) => kind.slice(0, -1));
  return `the loss of ${failures > 1 ? `up to ${failures}` : 'one'} ${listOf(kinds, 3, 'or')}`;
}

/** A heading and a line for each broken limit, or no line if none is broken. */
export function brokenLimitLines(brokenLimits: readonly { message: string }[] = []): string[] {
  if (brokenLimits.length === 0) return [];
  return [
    `The routes break ${plural(brokenLimits.length, 'limit')}:`,
    ...brokenLimits.map(({ message }) => `  ${message}.`),
  ];
}

/** Says that the routes were made for another test than this one. */
export function madeForLine({ failures, risks, maxLength, maxStretch }: MadeFor): string {
  const caps = [
    ...(maxLength === undefined ? [] : [`--max-length ${maxLength}`]),
    ...(maxStretch === undefined ? [] : [`--max-stretch ${maxStretch}`]),
  ];
  const flags = [`--failures ${failures}`, `--risks ${risks.join()}`, ...caps].join(' ');
  return `The routes were made for another test: ${failureWords(failures, risks)} (${flags}).`;
}
