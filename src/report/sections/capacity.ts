import type { PlanCheck } from '../../analysis/plan.js';
import { range, sum } from '../../base/lists.js';
import { formatNumber, listOf, named, plural } from '../../base/text.js';
import type { Layers } from '../../network/layers.js';
import type { PageData, PageRisk } from '../data.js';
import { bar, markup, table, type Content, type Markup } from '../html.js';
import type { Loads } from '../loads.js';
import { riskWords } from '../wording.js';
import { cutButton, fiberName } from './buttons.js';

const FIBERS_SHOWN = 10;
const HEAD = [
  'Fiber',
  'Where',
  'Peak comes on losing',
  'Normal load',
  'Peak load',
  'Installed',
  'Spare to add',
  'Peak use',
];

export function capacitySection(data: PageData, layers: Layers, loads: Loads | string): Markup {
  const body =
    typeof loads === 'string'
      ? markup`<p class="harm">The saved plan cannot be read. ${loads}</p>`
      : [checkPart(data, loads.check), totals(layers, loads), fiberTables(data, layers, loads)];
  return markup`<section id="capacity"><h2>Loads and spare capacity</h2>\n${body}</section>`;
}

function checkPart(data: PageData, { valid, scenarios, violations }: PlanCheck): Markup {
  if (valid) return markup`<p class="note">Checked: the plan's traffic fits in ${plural(scenarios, 'scenario')}.</p>`;
  const items = violations.map(({ failed, message }) => {
    return markup`<li>${
      failed.length > 0 &&
      `Without ${named(
        'fiber',
        failed.map((id) => fiberName(data, id)),
      )}: `
    }${message}</li>`;
  });
  return markup`<p class="harm">The plan does not hold. Run crosslayer provision again.</p><ul>${items}</ul>`;
}

function totals({ demand }: Layers, { carried, affected, restored, spare, unplanned }: Loads): Markup {
  const wanted = formatNumber(sum(demand.map((amount) => amount || 0)));
  const widened = spare.filter((amount) => amount > 0).length;
  const added = markup`It adds <b>${formatNumber(sum(spare))}</b> of spare capacity on ${plural(widened, 'fiber')}.`;
  const cutShort = unplanned ? ` There was no time to look for detours in ${plural(unplanned, 'scenario')}.` : '';
  return markup`<p>The plan carries <b>${formatNumber(sum(carried))}</b> of a demand of ${wanted}.
Over all its scenarios, detours restore <b>${formatNumber(restored)}</b> of the ${formatNumber(affected)} that cuts interrupt.${cutShort}
${widened > 0 ? added : 'It adds no spare capacity.'}</p>`;
}

/** The fibers that need the most spare come first, then the fullest. */
function fiberTables(data: PageData, { capacity }: Layers, { load, peaks, spare }: Loads): Markup {
  const use = (fiber: number): number => peaks[fiber].load / (capacity[fiber] + spare[fiber]) || 0;
  const fibers = range(load.length)
    .filter((fiber) => peaks[fiber].load > 0 || spare[fiber] > 0)
    .sort((a, b) => spare[b] - spare[a] || use(b) - use(a) || peaks[b].load - peaks[a].load);
  const nameOf = (risk: PageRisk): string => riskWords(data, risk);
  // Only the first rows have buttons, to keep the tab stops few.
  const rows = fibers.map((fiber, rank): Content[] => {
    const { failed, load: peak } = peaks[fiber];
    const limited = capacity[fiber] < Infinity;
    return [
      markup`<b>${data.risks[fiber].id}</b>`,
      data.risks[fiber].place,
      failed.length === 0
        ? '–'
        : rank < FIBERS_SHOWN
          ? cutButton(data, failed, nameOf)
          : listOf(failed.map((at) => nameOf(data.risks[at]))),
      formatNumber(load[fiber]),
      formatNumber(peak),
      limited ? formatNumber(capacity[fiber]) : 'unlimited',
      spare[fiber] > 0 ? markup`<b>+${formatNumber(spare[fiber])}</b>` : '–',
      limited && use(fiber) < Infinity ? [`${Math.round(100 * use(fiber))}%`, bar(use(fiber))] : '–',
    ];
  });
  const rest = rows.slice(FIBERS_SHOWN);
  return markup`${table(HEAD, rows.slice(0, FIBERS_SHOWN), 3)}
${rest.length > 0 && markup`<details><summary>${plural(rest.length, 'more loaded fiber')}</summary>${table(HEAD, rest, 3)}</details>`}`;
}
