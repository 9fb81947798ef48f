// Capacity planning from its definitions, on plain documents. Nothing here comes from src/.
import fc from 'fast-check';
import { expect } from 'vitest';
import { networks, routedNetworks } from '../support/arbitraries.js';
import { fitsWavelengths, risksOf, simplePaths, subsets, survives } from '../support/brute-force.js';
import { sketch } from '../support/documents.js';

export const total = (values: number[]) => values.reduce((a, b) => a + b, 0);

function withAmounts(documents, { scales = [1, 0.1, 1e9], wavelengths = true, mostDemand = 5 } = {}) {
  const numbers = fc.infiniteStream(fc.noBias(fc.nat(9999)));
  const limited = wavelengths ? fc.constantFrom(false, false, true) : fc.constant(false);
  return fc.tuple(documents, numbers, fc.constantFrom(...scales), limited).map(([document, stream, scale, scarce]) => {
    const below = (bound: number) => stream.next().value % bound;
    const links = document.logical.links.map((link) => {
      return { ...link, demand: scale * below(mostDemand + 1), alpha: below(5) / 4, beta: below(5) / 4 };
    });
    const fibers = document.physical.links.map((fiber, at) => ({
      ...fiber,
      ...((at === 0 || below(8) > 0) && { capacity: scale * below(2 * mostDemand) }),
      ...(scarce && {
        wavelengths: Math.max(links.filter(({ route }) => route?.includes(fiber.id)).length, 1 + below(3)),
      }),
    }));
    const logical = { ...document.logical, links };
    return { scale, document: { ...document, physical: { ...document.physical, links: fibers }, logical } };
  });
}

/** Amounts are small multiples of `scale`, zero included. Some fibers are unlimited. */
export const loadedRoutes = (shape, amounts?) => withAmounts(routedNetworks(shape), amounts);
export const loadedNetworks = (shape, amounts?) => withAmounts(networks(shape), amounts);

export function* product(choices, chosen = []) {
  if (chosen.length === choices.length) yield chosen;
  else for (const choice of choices[chosen.length]) yield* product(choices, [...chosen, choice]);
}

export function cutsOf(document, { failures = 1, risks = undefined } = {}) {
  const sizes = Array.from({ length: failures }, (_, at) => at + 1);
  const scenarios = sizes.flatMap((size) => [...subsets(risksOf(document, risks), size)]);
  const cuts = scenarios.map((scenario) => [...new Set(scenario.flatMap(({ fibers }) => fibers))].sort());
  return [...new Map(cuts.map((cut) => [cut.join(), cut])).values()];
}

/** `flows` are `{ route, carried }`. */
export function loadsOf(document, flows) {
  return document.physical.links.map(({ id }) =>
    total(flows.filter((f) => f.route?.includes(id)).map((f) => f.carried)),
  );
}

const haveWavelengths = (document, flows) => fitsWavelengths({ ...document, logical: { links: flows } });
const hits = (cut, route) => route?.some((fiber) => cut.includes(fiber));
export const capacities = (document) => document.physical.links.map(({ capacity = Infinity }) => capacity);

export const lengthOf = (document, path) =>
  total(path.map((id) => document.physical.links.find((fiber) => fiber.id === id).length ?? 1));

/** For links that avoid only fibers. */
export function allowsPath(document, { avoid = [], maxLength = Infinity }, path) {
  return !hits(avoid, path) && lengthOf(document, path) <= maxLength * (1 + 1e-12);
}

/** Every way to give the broken links a detour or none, within the wavelengths. */
function* detourChoices(document, links, cut) {
  const staying = links.filter(({ route }) => !hits(cut, route));
  const options = links
    .filter(({ route, carried }) => hits(cut, route) && carried > 0)
    .map(({ source, target, carried, ...limits }) => {
      const paths = simplePaths(document, source, target).filter(
        (path) => !hits(cut, path) && allowsPath(document, limits, path),
      );
      return [...paths, undefined].map((route) => ({ route, carried }));
    });
  for (const detours of product(options))
    if (haveWavelengths(document, [...staying, ...detours])) yield { staying, detours };
}

/** The least spare among the plans that restore the most. It keeps each vector of needs that no other beats. */
export function leastSpare(document, options) {
  const links = document.logical.links.map((link) => ({ ...link, carried: link.demand }));
  const needs = (flows) => loadsOf(document, flows).map((load, at) => Math.max(0, load - capacities(document)[at]));
  const front = (vectors) => {
    const kept = [];
    for (const vector of vectors.sort((a, b) => total(a) - total(b))) {
      if (!kept.some((other) => other.every((need, at) => need <= vector[at]))) kept.push(vector);
    }
    return kept;
  };
  let [best, restored] = [[needs(links)], 0];
  for (const cut of cutsOf(document, options)) {
    const choices = [...detourChoices(document, links, cut)];
    const saved = ({ detours }) => total(detours.map(({ route, carried }) => (route ? carried : 0)));
    const most = choices.reduce((a, choice) => Math.max(a, saved(choice)), 0);
    const own = front(
      choices.filter((c) => saved(c) >= most * (1 - 1e-9)).map((c) => needs([...c.staying, ...c.detours])),
    );
    best = front(best.flatMap((a) => own.map((b) => a.map((need, at) => Math.max(need, b[at])))));
    restored += most;
  }
  return { spare: total(best[0]), restored };
}

/** The most that `value` can be with amounts that are multiples of `step`. `flows` give their upper limits. */
export function bestAmounts(document, flows, room, step, value = total) {
  const steps = flows.map(({ route, carried }) => {
    return Array.from({ length: route ? Math.floor(carried / step + 1e-9) + 1 : 1 }, (_, at) => at * step);
  });
  let best = 0;
  for (const amounts of product(steps)) {
    if (value(amounts) <= best) continue;
    const loads = loadsOf(
      document,
      flows.map(({ route }, at) => ({ route, carried: amounts[at] })),
    );
    if (loads.every((load, at) => load <= room[at] + 1e-9 * step)) best = value(amounts);
  }
  return best;
}

/** Exact for up to three links to a cut, whose packings have their corners at half steps. */
export function mostRestored(document, options, step) {
  const links = document.logical.links.map((link) => ({ ...link, carried: document.result.carried[link.id] }));
  const restored = cutsOf(document, options).map((cut) => {
    return [...detourChoices(document, links, cut)].reduce((best, { staying, detours }) => {
      const room = loadsOf(document, staying).map((load, at) => capacities(document)[at] - load);
      return Math.max(best, bestAmounts(document, detours, room, step / 2));
    }, 0);
  });
  return total(restored);
}

export function weightedValue(document) {
  return (amounts) => {
    const worths = document.logical.links.map(({ demand, alpha, beta }, at) => {
      return amounts[at] <= beta * demand ? amounts[at] : beta * demand + alpha * (amounts[at] - beta * demand);
    });
    return total(worths);
  };
}

export function* survivableRoutings(document, options) {
  const { links } = document.logical;
  for (const routes of product(links.map(({ source, target }) => simplePaths(document, source, target)))) {
    const logical = { ...document.logical, links: links.map((link, at) => ({ ...link, route: routes[at] })) };
    const routed = { ...document, logical };
    if (fitsWavelengths(routed) && survives(routed, options)) yield routed;
  }
}

/** Recomputes every load from the result, as a reader of the saved file would. */
export function expectSound(planned, scale = 1) {
  const { result, physical, logical } = planned;
  expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
  const links = logical.links.map((link) => ({ ...link, carried: result.carried[link.id] }));
  const room = physical.links.map(
    ({ id, capacity = Infinity }) => capacity + (result.spare.links[id] ?? 0) + 1e-9 * scale,
  );
  const overfull = (flows) => loadsOf(planned, flows).filter((load, at) => load > room[at]);
  expect(overfull(links)).toEqual([]);
  for (const cut of cutsOf(planned, result)) {
    const { detours = [] } = result.restoration.find(({ failed }) => failed.toSorted().join() === cut.join()) ?? {};
    const flows = [...links.filter(({ route }) => !hits(cut, route)), ...detours];
    expect(overfull(flows)).toEqual([]);
    if (fitsWavelengths(planned)) expect(haveWavelengths(planned, flows)).toBe(true);
    expect(detours.filter(({ route }) => hits(cut, route))).toEqual([]);
  }
  if (result.status === 'survivable') expect(survives(planned, result) && fitsWavelengths(planned)).toBe(true);
}

/** A `sketch` with capacities, demands and routes such as `'f0 f1'`, each in the order of its list. */
export function loaded(fibers: string, links: string, capacity: number[], demand: number[], routes?: string[]) {
  const document = sketch(fibers, links);
  capacity.forEach((amount, at) => Object.assign(document.physical.links[at], { capacity: amount }));
  demand.forEach((amount, at) => Object.assign(document.logical.links[at], { demand: amount }));
  routes?.forEach((route, at) => Object.assign(document.logical.links[at], { route: route.split(' ') }));
  return document;
}
