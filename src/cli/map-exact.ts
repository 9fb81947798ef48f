import type { Command } from 'commander';
import { plural } from '../base/text.js';
import { assemble } from '../formats/assemble.js';
import { readBytes } from '../formats/bytes.js';
import { Source } from '../formats/source.js';
import type { CandidateLink } from '../mapping/exact/options.js';
import type { MapResult } from '../mapping/map.js';
import { FORMULATIONS } from '../milp/routing/formulations.js';
import type { ResultDocument } from '../network/document.js';
import { namesOf } from '../network/names.js';
import type { Network } from '../network/network.js';
import { number } from './flags.js';
import type { InputFlags } from './input.js';
import { warn } from './output.js';

export function withExactFlags(command: Command): Command {
  return command
    .option('--bound', 'work out how close to the least the length is', true)
    .option('--no-bound', 'save that time, and compare only with the shortest paths')
    .option('--candidates <file>', 'with --augment: the links that may be added, in any format of --logical')
    .option('--formulation <name>', `exact: ${FORMULATIONS.join(', ')} (default: cutset)`)
    .option(
      '--gap <share>',
      'exact: end once the bound is within this share of the length, such as 0.01 (default: 0)',
      number,
    )
    .option('--cold', 'exact: solve the whole model with no start from the search')
    .option('--export-model <file>', 'exact: write the model as .lp or .mps');
}

/** Reads the file as an IP layer over the same sites. */
export function readCandidates(
  file: string,
  { document }: Network,
  { encoding, decimal, opposites }: InputFlags,
): CandidateLink[] {
  const options = { encoding, decimal, opposites, onWarning: warn };
  const source = new Source(file, options);
  // The plant has had its warnings.
  const plant = {
    source: new Source('the plant', { onWarning: () => {} }),
    content: JSON.stringify({ physical: document.physical }),
  };
  return assemble(plant, { source, content: readBytes(file, source) }).document.logical?.links ?? [];
}

export function addedLines(routed: ResultDocument<MapResult>): string[] {
  const { result } = routed;
  const { added = [], fewestAdded, addedLowerBound } = result;
  if (added.length === 0) return fewestAdded ? ['No link had to be added.'] : [];
  const bound = addedLowerBound ? ` At least ${plural(addedLowerBound, 'is', 'are')} needed.` : '';
  return [`Added ${namesOf(routed).links(added)}.${fewestAdded ? ' No fewer can do.' : bound}`];
}
