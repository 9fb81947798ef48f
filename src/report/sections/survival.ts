import type { Availability } from '../../analysis/availability/availability.js';
import type { SizeCount } from '../../analysis/fatal-scenarios.js';
import { avoidable, type Loss } from '../../analysis/loss/loss.js';
import type { Weakness } from '../../analysis/weakness/weakness.js';
import { formatNumber, listOf, percent, plural } from '../../base/text.js';
import type { PageData } from '../data.js';
import { bar, markup, table, type Content, type Markup } from '../html.js';
import { cutButton, positionOf } from './buttons.js';

const RISKS_SHOWN = 10;
const ROUTERS_SHOWN = 3;

export function weakestSection(data: PageData, weakness?: Weakness): Markup {
  return markup`<section id="weakest"><h2>Weakest risks</h2>
${weakness ? ranking(data, weakness) : markup`<p>Ranking them took too long. A longer --time-limit allows more.</p>`}
</section>`;
}

function ranking(data: PageData, { cut, minimalSets, risks }: Weakness): Markup {
  if (cut.size === 0) return markup`<p>The routers are apart before anything fails, so no risk is to blame.</p>`;
  if (risks.length === 0) return markup`<p>No set of risks splits the routers.</p>`;
  const sizes = minimalSets.filter(({ count }) => count > 0n);
  const titles = sizes.map(
    ({ size }) => ['Fatal alone', 'In fatal pairs', 'In fatal triples'].at(size - 1) ?? `In fatal sets of ${size}`,
  );
  const lossy = risks[0].loss !== undefined;
  const lossCells = (loss?: Loss): string[] => (loss ? [loss.total, avoidable(loss)].map(formatNumber) : ['–', '–']);
  const rows = risks.slice(0, RISKS_SHOWN).map((risk) => {
    const at = positionOf(data, risk);
    const cells = sizes.map(({ size, count }): Content => {
      const own = risk.sets[size - 1];
      if (own === 0n) return '–';
      return size === 1 ? markup`<span class="harm">▲ yes</span>` : `${formatNumber(own)} of ${formatNumber(count)}`;
    });
    return [cutButton(data, [at]), data.risks[at].place, ...cells, ...(lossy ? lossCells(risk.loss) : [])];
  });
  const more = risks.length > RISKS_SHOWN && ` Top ${RISKS_SHOWN} of ${formatNumber(risks.length)}.`;
  return markup`<p class="note">Ranked by ${lossy && 'their loss, the router pairs that each parts alone, and then by '}their part in the fatal sets that contain no smaller one.${more}</p>
${table(['Risk', 'Where', ...titles, ...(lossy ? ['Loss', 'Avoidable'] : [])], rows, 2)}`;
}

export function survivalSection(data: PageData, counts: readonly SizeCount[], availability?: Availability): Markup {
  const rows = counts
    .filter(({ scenarios }) => scenarios > 0n)
    .map(({ size, scenarios, disconnecting }) => {
      const survived = Number(scenarios - disconnecting) / Number(scenarios);
      // A share within rounding of 1 must not read as 100%.
      const shown = percent(disconnecting > 0n ? Math.min(survived, 1 - Number.EPSILON) : 1);
      return [size, formatNumber(scenarios), formatNumber(disconnecting), [shown, bar(survived)]];
    });
  return markup`<section id="survival"><h2>Survival by number of failures</h2>
<p class="note">Every scenario is counted. A fatal one splits the routers.</p>
${table(['Failures at once', 'Scenarios', 'Fatal', 'Survived'], rows)}
${availability && downtime(data, availability)}
</section>`;
}

/** To three digits. */
function rounded(value: number, round: (value: number) => number): string {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 2);
  return formatNumber(unit > 0 ? round(value / unit) * unit : 0);
}

/** Left out where fibers have no length, as the figure would mean nothing. */
function downtime(
  data: PageData,
  { routers = [], minutesPerYear, assumed, stopped }: Availability,
): Markup | undefined {
  if (assumed.withoutLength > 0) return undefined;
  const { cutRate, repairHours, fromLength } = assumed;
  const { bounds, interval } = minutesPerYear;
  const estimate = rounded(minutesPerYear.estimate, Math.round);
  const isWide = ([low, high]: number[]): boolean => high - low > high / 100;
  const span = ([low, high]: number[]): string => `${rounded(low, Math.floor)} to ${rounded(high, Math.ceil)}`;
  const away = routers
    .slice(0, ROUTERS_SHOWN)
    .filter((router) => router.minutesPerYear > 0)
    .map(
      ({ id, minutesPerYear: own }) =>
        `${data.sites.find((site) => site.id === id)?.name ?? id} (${rounded(own, Math.round)} minutes)`,
    );
  const notes = [
    isWide(interval) && `The 95% interval is ${span(interval)}. `,
    isWide(bounds) && `The proven bounds are ${span(bounds)}. `,
    stopped && 'Time ran out, so this is rougher than it could be. ',
    'All fibers, and any groups and sites with a stated unavailability, are taken to fail independently. ',
    fromLength > 0 &&
      `For ${plural(fromLength, 'fiber')} with no stated unavailability this assumes lengths in km, ` +
        `${cutRate} cuts a year in 1,000 km, and ${repairHours} hours to repair. `,
  ];
  return markup`<h3>Expected downtime</h3>
<p>The routers are split for about <b>${estimate} minutes a year</b>.</p>
${away.length > 0 && markup`<p>Away from the main part the longest: ${listOf(away)}.</p>`}
<p class="note">${notes}</p>`;
}
