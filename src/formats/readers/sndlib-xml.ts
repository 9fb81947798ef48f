import type { Contents, Item, Values } from '../contents.js';
import { child, children, childText, type XmlElement } from '../xml.js';
import { sndlibContents } from './sndlib.js';

/** SNDlib's XML format. */
export function readSndlibXml(root: XmlElement): Contents {
  const nodeList = child(root, 'networkStructure', 'nodes');
  const [x, y] = nodeList?.attributes.coordinatesType === 'pixel' ? ['x', 'y'] : ['lon', 'lat'];
  const item = ({ line, attributes }: XmlElement, values: Values): Item => ({
    place: line,
    values: { id: attributes.id, ...values },
  });
  const ends = (edge: XmlElement): Values => ({ source: childText(edge, 'source'), target: childText(edge, 'target') });
  const nodes = children(nodeList, 'node').map((node) =>
    item(node, { [x]: childText(node, 'coordinates', 'x'), [y]: childText(node, 'coordinates', 'y') }),
  );
  const links = children(child(root, 'networkStructure', 'links'), 'link').map((link) =>
    item(link, { ...ends(link), capacity: childText(link, 'preInstalledModule', 'capacity') }),
  );
  const demands = children(child(root, 'demands'), 'demand').map((demand) =>
    item(demand, { ...ends(demand), demand: childText(demand, 'demandValue') }),
  );
  return sndlibContents(undefined, nodes, links, demands);
}
