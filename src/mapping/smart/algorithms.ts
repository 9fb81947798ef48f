// Ties the frameworks to `map`: options and preconditions in, a candidate out.
import { invert, range } from '../../base/lists.js';
import { checkFlag } from '../../base/options.js';
import { withAddedLinks, type Network } from '../../network/network.js';
import type { Algorithm } from '../algorithm.js';
import { smart } from './contraction.js';
import { circuitSmart, cutsetSmart, cutsetSmartSimplified, genSmart, incidenceSmart } from './frameworks.js';
import { augmentIncidenceSmart, mapGnk } from './gnk.js';
import { readChoices, type SmartDetails, type SmartOptions } from './options.js';
import { readRouterOrder, readTree, refuseUnhonored, refuseWavelengths } from './preconditions.js';
import { requireLayer, requirePlant } from './preconditions.js';
import { Routing } from './routing.js';
import { treeOf, type Tree } from './tree.js';

export type { SmartDetails, SmartOptions };

/**
 * The structural algorithms of Lin's dissertation.
 *
 * | name | what it routes disjointly |
 * | --- | --- |
 * | `smart` | short cycles, which it then contracts; denser subgraphs for several failures |
 * | `circuit-smart` | the new links of each fundamental circuit |
 * | `cutset-smart` | the new links of each fundamental cutset; it protects the branches that are left |
 * | `cutset-smart-simplified` | the same with one chord of each cutset |
 * | `gen-cutset-smart` | each Q-Cover with its new chords |
 * | `gen-smart` | the caller's choice of those |
 * | `incidence-smart` | each router's links to later routers |
 * | `augment-incidence-smart` | the same for any number of failures, with the last routers made into G(n,k) |
 */
export type SmartAlgorithmName =
  | 'smart'
  | 'circuit-smart'
  | 'cutset-smart'
  | 'cutset-smart-simplified'
  | 'gen-cutset-smart'
  | 'gen-smart'
  | 'incidence-smart'
  | 'augment-incidence-smart';

type Steps = (routing: Routing, options: SmartOptions, network: Network) => SmartDetails;

interface Framework {
  readonly options?: readonly (keyof SmartOptions)[];
  /** Whether it builds for as many failures as are asked, and not just for one. */
  readonly anyFailures?: boolean;
  readonly steps: Steps;
}

function onTree(framework: (routing: Routing, tree: Tree, options: SmartOptions, network: Network) => void): Steps {
  return (routing, options, network) => {
    const branches = readTree(network, options.tree);
    routing.joinParts();
    const tree = treeOf(routing.logical(), branches);
    const ids = withAddedLinks(network, routing.added).linkIds(tree.branches);
    framework(routing, tree, options, network);
    return { tree: ids, allDisjoint: routing.disjoint };
  };
}

const genSmartSteps = onTree((routing, tree, options, network) => {
  genSmart(routing, tree, ...readChoices(network, tree, options));
});

const smartSteps: Steps = (routing, _options, network) => {
  routing.joinParts();
  const pieces = smart(routing);
  if (pieces.sets === 1) return {};
  const pieceOf = range(network.layers.logical.nodes).map((router) => [pieces.find(router)]);
  const members = invert(pieceOf, pieceOf.length).filter(({ length }) => length > 0);
  return { pieces: members.sort((a, b) => b.length - a.length).map((routers) => network.routerIds(routers)) };
};

const incidenceSteps: Steps = (routing) => {
  incidenceSmart(routing);
  return { allDisjoint: routing.disjoint };
};

const augmentSteps: Steps = (routing, options, network) => {
  const k = routing.problem.threat.failures + 1;
  const relaxed = checkFlag('relaxed', options.relaxed);
  if (options.routerOrder === undefined) augmentIncidenceSmart(routing, k, relaxed);
  else mapGnk(routing, readRouterOrder(network, options.routerOrder), k, relaxed);
  return relaxed ? {} : { allDisjoint: routing.disjoint };
};

const FRAMEWORKS: Record<SmartAlgorithmName, Framework> = {
  smart: { anyFailures: true, steps: smartSteps },
  'circuit-smart': { options: ['tree'], steps: onTree(circuitSmart) },
  'cutset-smart': { options: ['tree'], steps: onTree(cutsetSmart) },
  'cutset-smart-simplified': { options: ['tree'], steps: onTree(cutsetSmartSimplified) },
  'gen-cutset-smart': { options: ['tree'], steps: genSmartSteps },
  'gen-smart': { options: ['tree', 'variant', 'chords', 'branches'], steps: genSmartSteps },
  'incidence-smart': { steps: incidenceSteps },
  'augment-incidence-smart': { options: ['relaxed', 'routerOrder'], anyFailures: true, steps: augmentSteps },
};

function algorithmOf(name: string, framework: Framework): Algorithm<SmartOptions, SmartDetails> {
  return {
    options: ['augment', ...(framework.options ?? [])],
    run(problem, options, network) {
      const { failures } = problem.threat;
      const builtFor = framework.anyFailures ? failures : 1;
      refuseUnhonored(name, network, problem.threat);
      requirePlant(name, network, builtFor + 1);
      if (!options.augment) {
        requireLayer(`The algorithm ${name}`, network, builtFor + 1, 'Add a link there, or use --augment.');
      }
      const routing = new Routing(problem, options.augment ?? false);
      try {
        const details = framework.steps(routing, options, network);
        routing.routeRemaining();
        refuseWavelengths(name, network, routing.routes.length);
        if (builtFor < failures) details.builtForFailures = builtFor;
        return { routes: routing.routes, added: routing.added, details };
      } finally {
        routing.dispose();
      }
    },
  };
}

export const SMART_ALGORITHMS = Object.fromEntries(
  Object.entries(FRAMEWORKS).map(([name, framework]) => [name, algorithmOf(name, framework)]),
) as Record<SmartAlgorithmName, Algorithm<SmartOptions, SmartDetails>>;
