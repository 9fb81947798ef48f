import type { Contents, Item } from '../contents.js';

/** What both of SNDlib's notations mean: a capacity of 0 is none installed yet, and a demand of 0 is no link. */
export function sndlibContents(name: string | undefined, nodes: Item[], links: Item[], demands: Item[]): Contents {
  for (const { values } of links) if (Number(values.capacity) === 0) delete values.capacity;
  return {
    name,
    graph: { nodes, edges: links, direction: 'unstated' },
    demands: { edges: demands.filter(({ values }) => Number(values.demand) !== 0), direction: 'summed' },
  };
}
