import { formatNumber } from '../base/text.js';
import type { SizingDetails } from '../mapping/sizing/objective.js';

/** What map says of the objective capacity. */
export function sizingLines({ sizing }: SizingDetails): string[] {
  if (!sizing) return [];
  const { capacity, defaultCapacity, saving, defaultLength, extraLength } = sizing;
  const inPercent = (share: number): string => `${formatNumber(Math.round(1000 * Math.abs(share)) / 10)}%`;
  const need = `The links' peaks sum to ${formatNumber(capacity)}`;
  if (saving === 0) return [`${need}, as on the default routes.`];
  const length = `${inPercent(extraLength / (defaultLength || 1))} ${extraLength < 0 ? 'less' : 'more'} length`;
  return [
    `${need}, which is ${inPercent(saving)} less than the ${formatNumber(defaultCapacity)} of the default routes, for ${length}.`,
    'simulate --size gives each link its capacity.',
  ];
}
