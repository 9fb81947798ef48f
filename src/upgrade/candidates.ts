// Candidate fibers as users give them, and the network that results from laying some.
import { CrosslayerError } from '../base/errors.js';
import { checkNumber, optionError, refuseOption } from '../base/options.js';
import { plural, quote } from '../base/text.js';
import { isObject } from '../base/values.js';
import { looseName, PlantNames } from '../formats/names.js';
import { Source } from '../formats/source.js';
import type { Fiber, RiskGroup } from '../network/document.js';
import { fiberLengths } from '../network/lengths.js';
import { Network } from '../network/network.js';
import { deepCopy, idMaker, normalize } from '../network/normalize.js';
import type { CandidateFiber } from './options.js';

const LARGEST_COST = 1e18;

/** Checks the option, and returns copies that name their sites by id and have a length and a cost. */
export function checkCandidates(network: Network, given: unknown, warn: (message: string) => void): CandidateFiber[] {
  if (!Array.isArray(given)) throw optionError('candidateFibers', 'a list of fibers', given);
  const { sites } = new PlantNames(network.document.physical);
  const source = new Source('options', {});
  const groupNamed = groupSpeller(network, warn);
  const candidates = Array.from(given, (item: unknown, at): CandidateFiber => {
    const name = `candidateFibers[${at}]`;
    if (!isObject(item)) throw optionError(name, 'a fiber such as {"source": "A", "target": "B"}', item);
    const fiber = Object.fromEntries(Object.entries(deepCopy(item)).filter(([, value]) => value != null));
    const [from, to] = (['source', 'target'] as const).map((end) => {
      const site = fiber[end];
      if (!isName(site)) throw optionError(`${name}.${end}`, 'the id or the name of a site', site);
      return asOption(() => sites.resolve(String(site), source, ['candidateFibers', at, end]), 'options: ', '');
    });
    if (from === to) refuseOption(`${name} joins ${quote(from)} to itself`, 'Remove it.');
    if ('cost' in fiber) checkNumber(`${name}.cost`, fiber.cost, 0, LARGEST_COST);
    const { riskGroups: groups } = fiber;
    if (groups !== undefined && !(Array.isArray(groups) && groups.every(isName)))
      throw optionError(`${name}.riskGroups`, 'a list of ids of risk groups', groups);
    if (isName(fiber.id)) fiber.id = String(fiber.id);
    return {
      ...fiber,
      source: from,
      target: to,
      ...(groups && { riskGroups: [...new Set(groups.map(String).map(groupNamed))] }),
    };
  });
  asOption(() => normalize({ physical: { nodes: [], links: candidates } }), 'physical.links', 'candidateFibers');
  return withCosts(network, candidates, warn);
}

/** A candidate in "Duct 7" that did not fail with the plant's "duct-7" would pass for a way around it. */
function groupSpeller({ groups }: Network, warn: (message: string) => void): (name: string) => string {
  const exact = new Map(groups.ids.map((id) => [id, id]));
  const loose = new Map(groups.ids.map((id) => [looseName(id), id]));
  return (name) => {
    const id = exact.get(name) ?? loose.get(looseName(name)) ?? name;
    if (id !== name && !exact.has(name))
      warn(`the candidates' risk group ${quote(name)} is taken to be ${quote(id)}. If they are two, rename one.`);
    exact.set(name, id);
    if (id === name) loose.set(looseName(name), name);
    return id;
  };
}

function isName(value: unknown): value is string | number {
  return (typeof value === 'string' && value !== '') || typeof value === 'number';
}

/** Turns a fault that the checks of documents find into one of the option. */
function asOption<Result>(check: () => Result, place: string, optionPlace: string): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof CrosslayerError) || error.code !== 'INVALID_INPUT') throw error;
    throw new CrosslayerError('INVALID_OPTION', error.message.replace(place, optionPlace));
  }
}

function withCosts(network: Network, candidates: CandidateFiber[], warn: (message: string) => void): CandidateFiber[] {
  const lengths = withFibers(network, candidates).layers.length.subarray(network.fibers.ids.length);
  const unpriced = candidates.flatMap(({ cost, length }, at) => (cost === undefined ? [{ length, at }] : []));
  const unmeasured = unpriced.filter(({ length, at }) => length === undefined && lengths[at] === 1);
  const count = (list: unknown[]): string => plural(list.length, 'candidate fiber has', 'candidate fibers have');
  if (unpriced.length > 0 && unpriced.length < candidates.length)
    warn(`${count(unpriced)} no cost while others have, so length stands for cost there. Give every cost.`);
  else if (unmeasured.length > 0)
    warn(`${count(unmeasured)} neither a cost nor a length, so the cost of each is 1. Give one or the other.`);
  return candidates.map((candidate, at) => ({
    ...candidate,
    length: lengths[at],
    cost: candidate.cost ?? lengths[at],
  }));
}

/** The network with more fibers at the end, marked `added`. One whose id is missing or taken gets a new one. */
export function withFibers(network: Network, candidates: readonly CandidateFiber[]): Network {
  if (candidates.length === 0) return network;
  const { document } = network;
  const taken = new Set(network.fibers.ids);
  const newId = idMaker('new-', new Set([...taken, ...candidates.map(({ id }) => id)]));
  const groups = new Map(document.riskGroups?.map((group): [string, RiskGroup] => [group.id, deepCopy(group)]));
  const fibers = candidates.map(({ id: own, riskGroups = [], ...keys }): Fiber => {
    const id = own === undefined || taken.has(own) ? newId(1) : own;
    taken.add(id);
    for (const name of riskGroups) if (!groups.get(name)?.links.push(id)) groups.set(name, { id: name, links: [id] });
    return { id, ...keys, added: true };
  });
  return new Network({
    ...document,
    physical: { ...document.physical, links: [...withEstimatesFixed(network), ...fibers] },
    ...(groups.size > 0 && { riskGroups: [...groups.values()] }),
  });
}

/** An estimated length depends on the fibers around, so it is written out before more are laid. */
function withEstimatesFixed({ document: { physical }, layers }: Network): Fiber[] {
  const estimated = new Set(fiberLengths(physical.nodes, physical.links, layers.plant).estimated);
  return physical.links.map((fiber, at) => {
    return estimated.has(at) ? { ...fiber, length: layers.length[at], lengthEstimated: true } : fiber;
  });
}
