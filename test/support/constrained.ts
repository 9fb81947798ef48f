import fc from 'fast-check';
import { routedNetworks } from './arbitraries.js';

/** Small documents in which some links are pinned, some have an old route, and some fibers have few wavelengths. */
export function constrainedNetworks(shape = {}) {
  return fc.tuple(routedNetworks(shape), fc.infiniteStream(fc.integer({ min: 0, max: 11 }))).map(([document, dice]) => {
    const links = document.logical.links.map(({ route, ...link }) => {
      const roll = dice.next().value;
      return roll < 8 ? link : { ...link, route, pinned: roll > 9 };
    });
    const fibers = document.physical.links.map((fiber) => {
      const roll = dice.next().value;
      return roll < 9 ? fiber : { ...fiber, wavelengths: 12 - roll };
    });
    return { ...document, physical: { ...document.physical, links: fibers }, logical: { ...document.logical, links } };
  });
}
