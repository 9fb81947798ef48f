import * as v from 'valibot';
import { lossOf } from '../../analysis/loss/loss.js';
import { savedFailureOptions } from '../../analysis/made-for.js';
import { sameList } from '../../base/lists.js';
import { formatNumber } from '../../base/text.js';
import { namesOf } from '../../network/names.js';
import type { Network } from '../../network/network.js';
import { threatOf } from '../../network/risks.js';
import { purchaseWords, stepWords } from '../../upgrade/wording.js';
import { bar, markup, table, type Content, type Markup } from '../html.js';

const amount = v.pipe(v.number(), v.finite(), v.minValue(0));
const loss = v.object({ total: amount });
const step = v.object({
  kind: v.picklist(['reroute', 'link', 'protect', 'fiber']),
  id: v.optional(v.string()),
  cost: amount,
  routes: v.array(v.object({ id: v.string(), route: v.array(v.string()), backup: v.optional(v.literal(true)) })),
  loss,
  uncounted: v.optional(v.boolean()),
});
const savedUpgrade = v.object({
  cost: amount,
  optimal: v.boolean(),
  steps: v.pipe(v.array(step), v.minLength(1)),
  lossBefore: v.optional(loss),
  budget: v.optional(amount),
  assumption: v.optional(v.string()),
});

type SavedUpgrade = v.InferOutput<typeof savedUpgrade>;

const STEPS_SHOWN = 25;
const HEAD = ['', 'Step', 'Cost', 'So far', 'Loss left'];

/** The steps that `upgrade` saved, if they still lead to this network. */
export function upgradeSection(network: Network): Markup | undefined {
  const { result } = network.document;
  if (!v.is(savedUpgrade, result)) return undefined;
  const body = leadsHere(network, result)
    ? stepsPart(network, result)
    : markup`<p class="harm">The network has changed since its steps were saved. Run crosslayer upgrade again.</p>`;
  return markup`<section id="upgrade"><h2>What to build</h2>\n${body}</section>`;
}

function leadsHere(network: Network, { steps }: SavedUpgrade): boolean {
  const { layers, links, fibers } = network;
  const lastRoutes = new Map(steps.flatMap(({ routes }) => routes.map((one) => [`${one.backup} ${one.id}`, one])));
  const routed = [...lastRoutes.values()].every(({ id, route, backup }) => {
    const own = (backup ? layers.backups : layers.routes)?.[links.find(id) ?? -1];
    return (
      own &&
      sameList(
        own,
        route.map((fiber) => fibers.find(fiber) ?? -1),
      )
    );
  });
  const laid = steps.every(({ kind, id = '' }) => kind !== 'fiber' || fibers.find(id) !== undefined);
  const { risks } = threatOf(layers, savedFailureOptions(network));
  return routed && laid && lossOf(layers, layers.routes, risks).total === steps.at(-1)?.loss.total;
}

function stepsPart(network: Network, { steps, cost, optimal, budget, lossBefore, assumption }: SavedUpgrade): Markup {
  const names = namesOf(network.document);
  const most = steps.reduce((worst, { loss: { total } }) => Math.max(worst, total), lossBefore?.total ?? 0) || 1;
  const left = (total: number, uncounted = false): Content => [
    uncounted ? 'at most ' : '',
    formatNumber(total),
    bar(total / most),
  ];
  let spent = 0;
  const rows = steps.map((one, at): Content[] => {
    const words = stepWords(names, one, !lossBefore);
    if (one.kind !== 'fiber') return [`${at + 1}.`, words, '', '', left(one.loss.total, one.uncounted)];
    const costs = [one.cost, (spent += one.cost)].map(formatNumber);
    return [`${at + 1}.`, markup`<b>${words}</b>`, ...costs, left(one.loss.total, one.uncounted)];
  });
  const today = lossBefore ? [['', 'Today', '', '', left(lossBefore.total)]] : [];
  const rest = rows.slice(STEPS_SHOWN);
  const within = budget === undefined ? '' : `, within a budget of ${formatNumber(budget)}`;
  return markup`<p>The plan has <b>${purchaseWords(steps, cost)}</b>${within}.
${cost > 0 && (optimal ? 'Its choice of fibers is proven best.' : 'Its choice of fibers is not proven best.')}
The map and the verdict show the network with every step taken.</p>
${table(HEAD, [...today, ...rows.slice(0, STEPS_SHOWN)], 2)}
${rest.length > 0 && markup`<details><summary>Steps ${STEPS_SHOWN + 1} to ${rows.length}</summary>${table(HEAD, rest, 2)}</details>`}
<p class="note">Loss is the number of router pairs cut apart, summed over all single failures. ${assumption && `Assumed: ${assumption}`}</p>`;
}
