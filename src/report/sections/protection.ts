import * as v from 'valibot';
import { savedFailureOptions } from '../../analysis/made-for.js';
import { formatNumber } from '../../base/text.js';
import { COMPARISON_HEAD, COMPARISON_TITLE, comparisonOf } from '../../capacity/comparison.js';
import { namesOf } from '../../network/names.js';
import type { Network } from '../../network/network.js';
import { threatOf } from '../../network/risks.js';
import { bar, markup, table, type Markup } from '../html.js';

const amount = v.pipe(v.number(), v.finite(), v.minValue(0));
const ids = v.array(v.string());
const cost = v.object({ total: amount, unprotected: ids, optimal: v.boolean() });
const cover = v.object({ ...cost.entries, bound: amount, cycles: v.array(v.object({ fibers: ids, amount })) });
const compared = v.object({
  protection: v.object({
    restoration: v.optional(cost),
    shared: cost,
    pCycles: v.optional(cover),
    ringCover: v.optional(cover),
    dedicated: cost,
  }),
});

const CYCLES_SHOWN = 200;

/** The comparison that `provision --compare` saved. The section on capacity says whether the plan still holds. */
export function protectionSection(network: Network): Markup | undefined {
  const parsed = v.safeParse(compared, network.document.result);
  if (!parsed.success) return undefined;
  const { protection } = parsed.output;
  const { kinds } = threatOf(network.layers, savedFailureOptions(network));
  const { rows, notes } = comparisonOf(protection, kinds, namesOf(network.document));
  const { restoration, shared, pCycles, ringCover, dedicated } = protection;
  const totals = [restoration, shared, pCycles, ringCover, dedicated].flatMap((one) => one?.total ?? []);
  const barred = rows.map((row, at) => [
    ...row.slice(0, -1),
    [row.at(-1), bar(totals[at] / (Math.max(...totals) || 1))],
  ]);
  const lists = Object.entries({ 'p-cycles': pCycles, rings: ringCover }).map(([name, own]) => {
    if (!own?.cycles.length) return undefined;
    const shown = own.cycles.slice(0, CYCLES_SHOWN).map((one) => [one.fibers.join(', '), formatNumber(one.amount)]);
    const which = shown.length < own.cycles.length ? `The ${shown.length} largest` : 'The';
    return markup`<details><summary>${which} ${name}</summary>${table(['Fibers, in order', 'Amount'], shown)}</details>`;
  });
  return markup`<section id="protection"><h2>Restoration beside optical protection</h2>
<p>${COMPARISON_TITLE}:</p>
${table(COMPARISON_HEAD, barred, 4)}
${notes.map((note) => markup`<p class="note">${note}</p>`)}
${lists}</section>`;
}
