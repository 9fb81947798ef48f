// Upgrades by brute force, on plain documents. Nothing here comes from src/.
import fc from 'fast-check';
import { expect } from 'vitest';
import { networks } from '../support/arbitraries.js';
import { risksOf, subsets } from '../support/brute-force.js';

/** Small networks with bridges, pieces and groups, each with candidates. Some of those are free, twins or in groups. */
export function upgradeCases({ sites = 6, routers = 4, candidates = 6, extraFibers = 1 } = {}) {
  return networks({ sites, routers, extraFibers, extraLinks: 1, weak: true }).chain((document) => {
    const ends = fc.shuffledSubarray(
      document.physical.nodes.map(({ id }) => id),
      { minLength: 2, maxLength: 2 },
    );
    const groups = fc.constantFrom([], [], [], [], ['g0'], ['trench']);
    const candidate = fc.tuple(ends, fc.integer({ min: 0, max: 9 }), fc.integer({ min: 1, max: 20 }), groups);
    return fc.array(candidate, { maxLength: candidates, size: 'max' }).map((list) => ({
      document,
      candidateFibers: list.map(([[source, target], cost, length, riskGroups], at) => {
        return { id: `c${at}`, source, target, cost, length, riskGroups };
      }),
    }));
  });
}

export function laying(document, fibers) {
  const riskGroups = structuredClone(document.riskGroups ?? []);
  for (const fiber of fibers) {
    for (const id of fiber.riskGroups ?? []) {
      if (!riskGroups.some((group) => group.id === id)) riskGroups.push({ id, links: [] });
      riskGroups.find((group) => group.id === id).links.push(fiber.id);
    }
  }
  return {
    ...document,
    physical: { ...document.physical, links: [...document.physical.links, ...fibers] },
    riskGroups,
  };
}

export function allSelections(candidates) {
  return [...Array(candidates.length + 1).keys()].flatMap((size) => [...subsets(candidates, size)]);
}

export const costOf = (fibers) => fibers.reduce((total, { cost }) => total + cost, 0);

/** Pairs of working routers that the edges, fibers or links, do not join. */
function pairsApart(document, scenario, edges) {
  const failed = scenario.filter(({ kind }) => kind === 'site').map(({ id }) => id);
  const { nodes = [], links } = document.logical;
  const all = new Set([...nodes.map(({ id }) => id), ...links.flatMap(({ source, target }) => [source, target])]);
  const routers = [...all].filter((id) => !failed.includes(id));
  const unreached = routers.map((router) => {
    const reached = new Set([router]);
    for (const site of reached) {
      for (const { source, target } of edges) if (source === site || target === site) reached.add(source).add(target);
    }
    return routers.filter((other) => !reached.has(other)).length;
  });
  return unreached.reduce((a, b) => a + b, 0) / 2;
}

/** The loss and the plant loss, summed over the scenarios of one size. */
export function lossAt(document, size, kinds) {
  const loss = { total: 0, plant: 0 };
  for (const scenario of subsets(risksOf(document, kinds), size)) {
    const cut = scenario.flatMap(({ fibers }) => fibers);
    const up = (id) => !cut.includes(id);
    loss.total += pairsApart(
      document,
      scenario,
      document.logical.links.filter(({ route }) => route?.every(up)),
    );
    loss.plant += pairsApart(
      document,
      scenario,
      document.physical.links.filter(({ id }) => up(id)),
    );
  }
  return loss;
}

/** The plant loss of each size from 1 to `failures`. */
export function plantLosses(document, { failures = 1, risks = undefined }) {
  return [...Array(failures).keys()].map((below) => lossAt(document, below + 1, risks).plant);
}

export function plantSurvives(document, options) {
  return lossAt(document, 0, options.risks).plant === 0 && plantLosses(document, options).every((loss) => loss === 0);
}

/** Takes the steps on the given document, and checks each loss and where they end. */
export function replay(given, upgraded) {
  const { steps, risks } = upgraded.result;
  let document = structuredClone(given);
  for (const { kind, id, source, target, cost, routes, loss } of steps) {
    if (kind === 'fiber') {
      const riskGroups = (upgraded.riskGroups ?? []).filter(({ links }) => links.includes(id)).map((group) => group.id);
      expect(upgraded.physical.links.find((fiber) => fiber.id === id)).toMatchObject({
        source,
        target,
        cost,
        added: true,
      });
      document = laying(document, [{ id, source, target, riskGroups }]);
    }
    if (kind === 'link') document.logical.links.push({ id, source, target });
    for (const moved of routes) {
      expect(document.physical.links.map((fiber) => fiber.id)).toEqual(expect.arrayContaining(moved.route));
      document.logical.links.find((link) => link.id === moved.id).route = moved.route;
    }
    expect(loss).toEqual(lossAt(document, 1, risks));
  }
  const routesOf = ({ logical }) => Object.fromEntries(logical.links.map(({ id, route }) => [id, route]));
  expect(routesOf(document)).toEqual(routesOf(upgraded));
  expect(costOf(steps)).toBe(upgraded.result.cost);
  expect(upgraded.result.loss).toEqual(lossAt(upgraded, 1, risks));
}
