import fc from 'fast-check';
import { risksOf } from './brute-force.js';

/** The documents with maxLength, avoid and diverse on some links. */
export function withLinkLimits(documents) {
  return fc.tuple(documents, fc.infiniteStream(fc.noBias(fc.nat(999)))).map(([document, dice]) => {
    const roll = (sides) => dice.next().value % sides;
    const ids = risksOf(document, ['fibers', 'groups', 'sites']).map(({ id }) => id);
    const links = document.logical.links.map((link) => ({
      ...link,
      ...(roll(4) === 0 && { maxLength: 10 + roll(30) }),
      ...(roll(6) === 0 && { avoid: [ids[roll(ids.length)]] }),
      ...(roll(3) === 0 && { diverse: `d${roll(2)}` }),
    }));
    return { ...document, logical: { ...document.logical, links } };
  });
}

/** Options that limit all links, or none. */
export const limitOptions = fc.constantFrom({}, {}, { maxLength: 30 }, { maxStretch: 4, objective: 'length' });
