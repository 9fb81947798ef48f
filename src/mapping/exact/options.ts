import { range } from '../../base/lists.js';
import { checkChoice, checkFlag, checkNumber, optionError, refuseOption } from '../../base/options.js';
import { didYouMean } from '../../base/suggest.js';
import { quote } from '../../base/text.js';
import { checkModelFile } from '../../milp/export.js';
import { FORMULATIONS, type Formulation } from '../../milp/routing/formulations.js';
import type { RouterPair } from '../../network/layers.js';
import type { Network } from '../../network/network.js';
import type { AugmentOption } from '../algorithm.js';

/** A link that augmentation may add. */
export interface CandidateLink {
  /** The id of a router. */
  source: string;
  /** The id of another router. */
  target: string;
}

/** Options of the algorithm `exact`, and of augmentation under `auto`, `search` and `exact`. */
export interface ExactOptions {
  /** `exact`: the form of the model. Default `'cutset'`. */
  formulation?: Formulation;
  /** `exact`: writes the model for another solver, as LP or MPS by the file's extension. */
  exportModel?: string;
  /** `exact`: gives the solver the whole model, with no routing from the search to start from. For comparisons. */
  cold?: boolean;
  /** `exact`: ends once the lower bound falls short of the length by at most this share of it, such as 0.01. Default 0. */
  gap?: number;
  /** With `augment`: the links that may be added, each once. Default: any number between any two routers. */
  candidates?: readonly CandidateLink[];
}

/** What `auto`, `search` and `exact` add to the result. */
export interface ExactDetails {
  /** With `augment`, when `survivable`: whether it is proven that fewer added links cannot survive. */
  fewestAdded?: boolean;
  /** With `augment`, when `survivable`: no routing survives with fewer added links than this. */
  addedLowerBound?: number;
}

/** The options, checked and in integers. */
export interface Settings {
  readonly formulation: Formulation;
  readonly exportModel?: string;
  readonly cold: boolean;
  readonly gap: number;
  readonly augment: boolean;
  readonly candidates?: readonly RouterPair[];
}

export function settingsOf(options: ExactOptions & AugmentOption, network: Network): Settings {
  const { formulation = 'cutset', exportModel, gap = 0, augment = false, candidates } = options;
  if (candidates !== undefined && !augment) {
    refuseOption('candidates are links that may be added', 'Use augment with them.');
  }
  return {
    formulation: checkChoice('formulation', formulation, FORMULATIONS),
    exportModel: exportModel === undefined ? undefined : checkModelFile(exportModel),
    cold: checkFlag('cold', options.cold),
    gap: checkNumber('gap', gap, 0, 1),
    augment,
    candidates: candidates === undefined ? undefined : readCandidates(candidates, network),
  };
}

function readCandidates(candidates: unknown, network: Network): RouterPair[] {
  if (!Array.isArray(candidates)) throw optionError('candidates', 'a list of links', candidates);
  const ids = network.routerIds(range(network.layers.logical.nodes));
  const routers = new Map<unknown, number>(ids.map((id, router) => [id, router]));
  return Array.from(candidates, (link: Partial<Record<keyof CandidateLink, unknown>> | undefined, at) => {
    const [source, target] = (['source', 'target'] as const).map((end) => {
      const id = link?.[end];
      const router = routers.get(typeof id === 'number' ? String(id) : id);
      if (router !== undefined) return router;
      throw optionError(
        `candidates[${at}].${end}`,
        'the id of a router',
        id,
        typeof id === 'string' ? didYouMean(id, ids) : '',
      );
    });
    if (source !== target) return [source, target];
    refuseOption(`candidates[${at}] joins ${quote(ids[source])} to itself`, 'Remove it.');
  });
}
