import { passes, type RouteVerdict } from '../mapping/verdict.js';
import { type Names } from '../network/names.js';
import type { Restoration } from './result.js';

/** No spare capacity makes up for missing wavelengths, so a plan with a blocked link is not survivable. */
export function judgeBlocking(
  verdict: RouteVerdict,
  restoration: readonly Restoration[],
  proven: boolean,
  names: Names,
): RouteVerdict {
  const entry = restoration.find(({ blocked }) => blocked);
  if (!entry?.blocked || !passes(verdict)) return verdict;
  if (!proven) return { ...verdict, status: 'unknown' };
  const { risks, failed, blocked } = entry;
  const lack = `losing ${names.risks(risks)} leaves too few wavelengths to restore ${names.links(blocked)} beside the others`;
  const message = `On these routes, ${lack}. Raise the wavelength limits, or add fiber.`;
  return {
    ...verdict,
    status: 'infeasible',
    conflict: { reason: 'wavelengths', message, routers: [], links: blocked, fibers: failed, risks },
  };
}
