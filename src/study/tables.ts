// The experiments behind Lin's Tables 4.1 and 5.2 to 5.4.
import { range } from '../base/lists.js';
import type { GenerateNetworkOptions } from '../generators/options.js';
import { VARIANT_NAMES } from '../mapping/smart/options.js';
import type { NetworkDocument } from '../network/document.js';
import type { StudyAlgorithm, StudyTable } from './options.js';

export type Source = { readonly document: NetworkDocument } | { readonly generate: GenerateNetworkOptions };

/** One instance, or one family of them, with what to measure on it. */
export interface Subject {
  readonly name: string;
  readonly source: Source;
  readonly scenarioSizes: readonly number[];
  /** The failures that algorithms build for, unless they say otherwise. */
  readonly failures?: number;
}

export interface Design {
  readonly subjects: readonly Subject[];
  readonly algorithms: readonly StudyAlgorithm[];
  readonly seeds: number;
  readonly samples?: number;
  /** Leaves out the verdict on the design's own algorithms, where an exact one would take far longer than the sample. */
  readonly unjudged?: boolean;
}

/** A pair of Tables 5.2 to 5.4, for `generateNetwork`: Harary graphs, with routers in random order at half the sites. */
export function hararyInstance(connectivity: number, sites: number, seed?: number): GenerateNetworkOptions {
  const layer = { layer: 'harary', layerConnectivity: connectivity, routers: sites >> 1 } as const;
  return { plant: 'harary', sites, connectivity, ...layer, ...(seed !== undefined && { seed }) };
}

function successRates(connectivity: number, scenarioSizes: number[]): Design {
  return {
    subjects: [50, 60, 70, 80, 90, 100].map((sites) => {
      return { name: `${sites} sites`, source: { generate: hararyInstance(connectivity, sites) }, scenarioSizes };
    }),
    algorithms: VARIANT_NAMES.map((variant) => {
      return { label: variant.toUpperCase(), algorithm: 'gen-smart', variant, augment: true };
    }),
    seeds: 100,
  };
}

/** A column is read as k, so k - 1 fibers fail, and every site has a router, in random order. */
function relaxedGnk(): Design {
  const subjects = range(10).flatMap((row) =>
    [2, 3, 4, 5, 6].map((k): Subject => {
      const sites = 10 * (row + 1);
      const generate = { ...hararyInstance(k, sites), layer: 'gnk', routers: sites } as const;
      return { name: `${sites} sites, k = ${k}`, source: { generate }, scenarioSizes: [k - 1], failures: k - 1 };
    }),
  );
  const algorithms = [{ label: "step 3'", algorithm: 'augment-incidence-smart', relaxed: true }] as const;
  return { subjects, algorithms, seeds: 100, samples: 5000, unjudged: true };
}

export const TABLES: Record<StudyTable, () => Design> = {
  '4.1': relaxedGnk,
  '5.2': () => successRates(3, [1, 2]),
  '5.3': () => successRates(4, [2, 3]),
  '5.4': () => successRates(5, [2, 3]),
};
