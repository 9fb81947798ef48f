import { loadNetwork, mapSync } from '../../src/index.js';
import { EXAMPLE } from '../support/cli.js';

export const backbone = (options = {}) => mapSync(loadNetwork(EXAMPLE), options);
export const weakBackbone = () => backbone({ algorithm: 'shortest-path' });

export function dataOf(html: string) {
  return JSON.parse(/<script type="application\/json" id="data">(.*?)<\/script>/s.exec(html)![1]);
}

/** The words of a section, with a space in place of each run of tags. */
export function textOf(html: string, id: string) {
  const section = new RegExp(`<section id="${id}".*?</section>`, 's').exec(html)?.[0];
  return section?.replace(/(<[^>]*>|\s)+/g, ' ').trim();
}
