// SMART (Kurant and Thiran; Lin's Fig. 2.2): route a small subgraph survivably, contract it, and repeat.
import { classifyRisks } from '../../analysis/failure-classes.js';
import { findFatal } from '../../analysis/fatal-scenarios.js';
import { partsWithout } from '../../base/graph.js';
import { range, sum } from '../../base/lists.js';
import { Random } from '../../base/random.js';
import { UnionFind } from '../../base/union-find.js';
import { scenarioParts } from '../../network/risks.js';
import type { Routing } from './routing.js';
import { contracted, denseSubgraphs, shortCycles, type Subgraph } from './subgraphs.js';

const REROUTES_PER_LINK = 30;

/** Returns the pieces: sets of routers that stay connected in every scenario. One piece means success. */
export function smart(routing: Routing): UnionFind {
  const { layers, threat, run } = routing.problem;
  const random = new Random(run.seed);
  const pieces = new UnionFind(layers.logical.nodes);
  const between = (link: number): boolean => !pieces.together(...routing.ends[link]);
  const contract = (link: number): boolean => pieces.join(...routing.ends[link]);
  const tried = new Set<string>();

  while (pieces.sets > 1 && !run.shouldStop()) {
    const before = pieces.sets;
    run.report({ phase: 'contract', done: layers.logical.nodes - before, total: layers.logical.nodes - 1 });
    const rest = contracted(routing.ends, pieces, range(routing.ends.length).filter(between));
    const progressed = (): boolean => pieces.sets < before || run.shouldStop();
    const candidates =
      threat.failures === 1
        ? shortCycles(rest, random, run, progressed)
        : denseSubgraphs(rest, threat.failures + 1, run, progressed);
    let smallest: number[] | undefined;
    for (const candidate of candidates) {
      smallest ??= candidate;
      // Contracting more of a subgraph never lowers its connectivity.
      const links = candidate.filter(between);
      if (links.length === 0 || tried.has(links.join())) continue;
      tried.add(links.join());
      if (routing.routeDisjoint(links) || reroute(routing, contracted(routing.ends, pieces, links), random)) {
        links.forEach(contract);
      }
    }
    if (progressed()) continue;
    // A link that does not fit beside the others of a small subgraph is the one most worth protecting.
    const misfits = routing.augment && smallest ? routing.routeMost(smallest) : [];
    const doubled = [...misfits, ...rest.links].find((link) => routing.protect(link, threat.failures));
    if (doubled === undefined) break;
    contract(doubled);
  }
  return pieces;
}

/**
 * For several failures a subgraph can survive although its routes overlap. While some scenario splits it, one link
 * of the cut finds that scenario's fibers dearer and moves.
 */
function reroute(routing: Routing, { graph, links }: Subgraph, random: Random): boolean {
  const { layers, threat, kernel, run } = routing.problem;
  if (threat.failures === 1) return false;
  const step = sum(layers.length) / layers.length.length || 1;
  const tolls = links.map((): number[] => []);
  const routes = links.map((link) => routing.shortestPath(link));
  for (let round = 0; round < REROUTES_PER_LINK * links.length && !run.shouldStop(); round++) {
    const classes = classifyRisks({ ...layers, logical: graph }, routes, threat.risks);
    const fatal = findFatal(kernel, classes, { failures: threat.failures, most: 8 }, run);
    if (!fatal) return false;
    if (fatal.length === 0) {
      links.forEach((link, at) => (routing.routes[link] = routes[at]));
      return true;
    }
    const { fibers } = scenarioParts(threat.risks, random.pick(fatal));
    const down = range(links.length).filter((at) => routes[at]?.some((fiber) => fibers.includes(fiber)));
    const parts = partsWithout(graph, down);
    const moved = random.pick(down.filter((at) => !parts.together(graph.from[at], graph.to[at])));
    tolls[moved].push(...fibers);
    const costs = layers.length.slice();
    for (const fiber of tolls[moved]) costs[fiber] += step;
    routes[moved] = routing.shortestPath(links[moved], costs);
  }
  return false;
}
