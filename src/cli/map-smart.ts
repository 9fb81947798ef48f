import type { Command } from 'commander';
import { listOf, plural } from '../base/text.js';
import type { MapResult } from '../mapping/map.js';
import type { LinkChoice } from '../mapping/smart/options.js';

const MOST_PIECES_SHOWN = 5;

export function idList(text: string): string[] {
  return text
    .split(',')
    .map((id) => id.trim())
    .filter((id) => id !== '');
}

export function linkChoice(text: string): LinkChoice {
  if (text === 'all') return text;
  return /^\d+$/.test(text) ? Number(text) : idList(text);
}

export function withSmartFlags(command: Command): Command {
  return command
    .option('--tree <links>', 'circuit, cutset and gen algorithms: the spanning tree, as link ids with commas', idList)
    .option('--variant <name>', 'gen-smart: a1, a2, a3 or a4 (default: a4)')
    .option('--chords <choice>', 'gen-smart: the set A, as all, a number or link ids', linkChoice)
    .option('--branches <choice>', 'gen-smart: the set B, likewise', linkChoice)
    .option('--relaxed', "augment-incidence-smart: use step 3', which guarantees nothing")
    .option('--router-order <routers>', 'augment-incidence-smart: map the layer as G(n,k) in this order', idList);
}

export function smartLines({ algorithm, status, pieces, builtForFailures, allDisjoint, added }: MapResult): string[] {
  const lines: string[] = [];
  if (status !== 'unknown') return lines;
  if (pieces) {
    lines.push(`${algorithm} got stuck at ${plural(pieces.length, 'piece')}, each of which stays connected in itself:`);
    lines.push(...pieces.slice(0, MOST_PIECES_SHOWN).map((routers) => `  ${listOf(routers)}`));
    if (pieces.length > MOST_PIECES_SHOWN) lines.push(`  and ${pieces.length - MOST_PIECES_SHOWN} more`);
  }
  if (builtForFailures !== undefined) {
    lines.push(`${algorithm} builds for one failure. smart and augment-incidence-smart build for more.`);
  } else if (!added && (pieces || allDisjoint === false)) {
    lines.push('With --augment it may add protection links. The default algorithm often needs none.');
  }
  return lines;
}
