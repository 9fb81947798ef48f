import type { Contents, Item, Part, Values } from '../contents.js';
import type { Source } from '../source.js';
import { child, children, childText, descendants, type XmlElement } from '../xml.js';
import { sndlibContents } from './sndlib.js';

/** SNDlib's XML format. */
export function readSndlibXml(root: XmlElement, source: Source, part: Part): Contents {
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
    item(demand, {
      ...ends(demand),
      demand: childText(demand, 'demandValue'),
      routingUnit: childText(demand, 'routingUnit'),
      maxPathLength: childText(demand, 'maxPathLength'),
    }),
  );
  const pathsAt = descendants(root, 'admissiblePath').at(0)?.line;
  return sndlibContents({ unit: childText(root, 'meta', 'unit'), nodes, links, demands, pathsAt }, source, part);
}
