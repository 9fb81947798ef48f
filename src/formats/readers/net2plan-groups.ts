import { quote } from '../../base/text.js';
import type { Item, Values } from '../contents.js';
import type { Source } from '../source.js';
import { children, descendants, type XmlElement } from '../xml.js';
import { groupBy } from './directions.js';
import { givenName, isLayer, words, type Design } from './net2plan-design.js';

/** A shared-risk group, with the directions of fibers that it takes down. */
export interface SharedRisk {
  place: number;
  values: Values;
  members: Item[];
}

/** A group fails fibers only, so a node in it stands for the fibers that end there. */
export function readSharedRisks(design: Design, directions: Item[], source: Source): SharedRisk[] {
  const entries = directions.flatMap((direction, at) => {
    const { id, source: from, target: to } = direction.values as Record<string, string>;
    const keys = [`link ${design.byPosition ? at : id}`, `node ${from}`, `node ${to}`, `from ${from} to ${to}`];
    return keys.map((key) => ({ key, direction }));
  });
  const index = groupBy(entries, ({ key }) => key);
  return descendants(design.root, 'srg').flatMap((group) => {
    const { id, mttf, mttr, meanTimeToFailInHours = mttf, meanTimeToRepairInHours = mttr } = group.attributes;
    const name = id === undefined ? 'this risk group' : `risk group ${quote(id)}`;
    const listed = /^true$/i.test(group.attributes.isDynamic ?? '') ? computed(group, design) : named(group, design);
    if (!listed) {
      source.warn(group.line, `${name} is computed by Java code, and is left out. List its fibers instead.`);
      return [];
    }
    const foreign = listed.find((member) => !index.has(member));
    if (foreign !== undefined) {
      const problem = `${name} lists ${quote(foreign)}, which has no fiber and is left out. List fibers instead.`;
      source.warn(group.line, problem);
    }
    const members = listed.flatMap((member) => index.get(member) ?? []).map(({ direction }) => direction);
    const [up, down] = [Number(meanTimeToFailInHours), Number(meanTimeToRepairInHours)];
    const unavailability = up > 0 && down >= 0 ? down / (up + down) : undefined;
    const values = { id, label: givenName(group), unavailability };
    return members.length > 0 ? [{ place: group.line, values, members }] : [];
  });
}

function named(group: XmlElement, { lower }: Design): string[] {
  return ['link', 'node'].flatMap((kind) => {
    const nested = [...children(group, kind), ...children(group, `${kind}Entry`)].map(
      ({ attributes: { id, linkId, layerId } }) =>
        isLayer(lower, layerId) ? (id ?? linkId) : `${linkId} of layer ${layerId}`,
    );
    return [...words(group.attributes[`${kind}s`]), ...nested].map((member) => `${kind} ${member}`);
  });
}

/** The one dynamic group that comes with Net2Plan: all links between two nodes, in the layer at some position. */
function computed({ attributes }: XmlElement, { layers, lower }: Design): string[] | undefined {
  if (!attributes.dynamicSrgClassName?.endsWith('.DynamicSrgAllBidiLinksTwoNodes')) return undefined;
  const [from, to, layer] = words(attributes.dynamicSrgConfigString);
  return [`from ${from} to ${to}${layers[Number(layer)] === lower ? '' : ` in layer ${layer}`}`];
}
