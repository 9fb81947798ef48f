// What the commands say about --down.
import type { OutOfService } from '../network/down.js';
import type { Names } from '../network/names.js';

export function outOfServiceLine(names: Names, { risks, links }: OutOfService): string {
  const effect = links.length > 0 ? `and with that ${names.links(links)}` : 'which takes no link down';
  return `Out of service: ${names.risks(risks)}, ${effect}. Every failure below comes on top.`;
}
