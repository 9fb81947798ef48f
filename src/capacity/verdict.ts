import { listRisks } from '../analysis/wording.js';
import { named } from '../base/text.js';
import type { RouteVerdict } from '../mapping/verdict.js';
import type { Restoration } from './result.js';

/** No spare capacity makes up for missing wavelengths, so a plan with a blocked link is not survivable. */
export function judgeBlocking(
  verdict: RouteVerdict,
  restoration: readonly Restoration[],
  proven: boolean,
): RouteVerdict {
  const entry = restoration.find(({ blocked }) => blocked);
  if (!entry?.blocked || verdict.status !== 'survivable') return verdict;
  if (!proven) return { ...verdict, status: 'unknown' };
  const { risks, failed, blocked } = entry;
  const lack = `losing ${listRisks(risks)} leaves too few wavelengths to restore ${named('link', blocked)} beside the others`;
  const message = `On these routes, ${lack}. Raise the wavelength limits, or add fiber.`;
  return {
    ...verdict,
    status: 'infeasible',
    conflict: { reason: 'wavelengths', message, routers: [], links: blocked, fibers: failed, risks },
  };
}
