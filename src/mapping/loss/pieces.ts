import { riskPlantLosses } from '../../analysis/loss/loss.js';
import { partsAfter } from '../../analysis/outage.js';
import type { Problem } from '../../analysis/problem.js';
import { graphOf } from '../../base/graph.js';
import { emptyLists, range, sum } from '../../base/lists.js';
import type { Routes } from '../../network/layers.js';
import { hasLinkLimits, limitsOf } from '../../network/limits/stated.js';
import { searchWithin } from '../search/search.js';
import { shortestRoutes } from '../shortest-paths.js';
import { forcedOutages, singleRisks } from './forced.js';

/** Fibers passed over in setting up the searches of all pieces, and each search's own effort. */
const SETUP_WORK = 2e6;
const SEARCH_EFFORT = 4e6;

/** The problem of surviving one risk at a time, of those that are `kept`. The others stay in the list, and cut nothing. */
export function againstOnly(problem: Problem, kept: (risk: number) => boolean): Problem {
  const { threat } = problem;
  const risks = threat.risks.map((risk, at) => (kept(at) ? risk : { ...risk, fibers: [], router: -1 }));
  // With "fibers" among the kinds, any thin cut would count as a proof that nothing survives.
  return { ...problem, threat: { risks, kinds: threat.kinds.filter((kind) => kind !== 'fibers'), failures: 1 } };
}

/** What routes with no avoidable loss must at least survive. */
export function againstSurvivableRisks(problem: Problem): Problem {
  const plant = riskPlantLosses(problem.layers, problem.threat.risks);
  return againstOnly(problem, (risk) => plant[risk] === 0);
}

/**
 * Gives each connected piece of the IP layer, the largest first, to the default search, with the risks that it can
 * survive. A piece gets the wavelengths that those before it have left.
 */
export function routePieces(problem: Problem): Routes {
  const { layers, kernel, run } = problem;
  const routes = [...shortestRoutes(kernel, layers)];
  const pieces = partsAfter(layers, { links: range(routes.length).filter((link) => !routes[link]), routers: [] });
  const pieceOf = new Int32Array(layers.logical.nodes);
  pieces.forEach((routers, piece) => routers.forEach((router) => (pieceOf[router] = piece)));
  const linksOf = emptyLists(pieces.length);
  routes.forEach((route, link) => route && linksOf[pieceOf[layers.logical.from[link]]].push(link));
  const wavelengths = layers.wavelengths.slice();
  const most = Math.max(1, SETUP_WORK / (10 * wavelengths.length + layers.logical.nodes));
  for (let piece = 0; piece < Math.min(most, pieces.length) && !run.shouldStop(); piece++) {
    const links = linksOf[piece];
    // In a tree, no link can stand in for another.
    if (links.length < pieces[piece].length) continue;
    const own = pieceProblem(
      { ...problem, layers: { ...layers, wavelengths: wavelengths.slice() } },
      pieces[piece],
      links,
    );
    const forced = forcedOutages(own, shortestRoutes(kernel, own.layers), singleRisks(own));
    const whole = sum(forced.map(({ loss }) => loss.total)) === 0;
    const found = searchWithin(whole ? own : againstOnly(own, (risk) => forced[risk].loss.total === 0), SEARCH_EFFORT);
    found.routes.forEach((route, at) => {
      routes[links[at]] = route;
      for (const fiber of route ?? []) wavelengths[fiber] = Math.max(0, wavelengths[fiber] - 1);
    });
  }
  return routes;
}

function pieceProblem(problem: Problem, routers: readonly number[], links: readonly number[]): Problem {
  const { layers, threat } = problem;
  const { from, to } = layers.logical;
  const rank = new Int32Array(layers.logical.nodes).fill(-1);
  routers.forEach((router, at) => (rank[router] = at));
  const ranked = (router: number): number => (router < 0 ? -1 : rank[router]);
  return {
    ...problem,
    layers: {
      ...layers,
      logical: graphOf(
        routers.length,
        links.map((link) => [rank[from[link]], rank[to[link]]]),
      ),
      routerSite: Int32Array.from(routers, (router) => layers.routerSite[router]),
      siteRouter: layers.siteRouter.map(ranked),
      demand: Float64Array.from(links, (link) => layers.demand[link]),
      pinned: Uint8Array.from(links, (link) => layers.pinned[link]),
      routes: links.map((link) => layers.routes[link]),
      limits: { ...layers.limits, links: hasLinkLimits(layers) ? links.map((link) => limitsOf(layers, link)) : [] },
    },
    threat: { ...threat, risks: threat.risks.map((risk) => ({ ...risk, router: ranked(risk.router) })) },
  };
}
