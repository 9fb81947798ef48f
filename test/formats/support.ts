import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseNetwork, type ParseOptions } from '../../src/formats/index.js';

export const fixturePath = (name: string) => fileURLToPath(new URL(`../fixtures/formats/${name}`, import.meta.url));
export const fixture = (name: string) => readFileSync(fixturePath(name), 'utf8');

/** The document with its parts at hand, and the warnings that reading it gave. */
export function read(content: string | Uint8Array, options: ParseOptions = {}) {
  const warnings: string[] = [];
  const document = parseNetwork(content, { onWarning: (message) => warnings.push(message), ...options });
  const { nodes: sites, links: fibers } = document.physical;
  return { document, sites, fibers, links: document.logical?.links, groups: document.riskGroups, warnings };
}
