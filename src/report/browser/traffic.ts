import { pack, range } from '../../base/lists.js';
import { formatNumber, plural } from '../../base/text.js';
import { tidy } from '../../base/values.js';
import { PageTrafficKernel } from '../../kernel/page-traffic.js';
import { MORE, rowLength } from '../../kernel/traffic.js';
import type { PageData, PageTraffic } from '../data.js';
import { byId, element } from './dom.js';
import type { PageOutage } from './effect.js';

/** Routes the traffic under the reader's cuts, and lists each link's load beside the map. */
export class LoadList {
  private readonly matrices: PageTrafficKernel[];
  private readonly routerAt: Map<number, number>;
  private readonly box = element('div', {
    id: 'link-loads',
    tabindex: '0',
    role: 'region',
    'aria-label': 'Link loads',
  });

  constructor(
    private readonly data: PageData,
    private readonly traffic: PageTraffic,
  ) {
    this.routerAt = new Map(data.routers.map((site, router) => [site, router]));
    const ends = (end: 'from' | 'to'): Int32Array =>
      Int32Array.from(data.links, (link) => this.routerAt.get(link[end]) ?? 0);
    const logical = { nodes: data.routers.length, from: ends('from'), to: ends('to') };
    this.matrices = traffic.matrices.map(({ source, target, amount }) => {
      const demands = {
        source: new Int32Array(source),
        target: new Int32Array(target),
        amount: new Float64Array(amount),
      };
      return new PageTrafficKernel(logical, new Float64Array(traffic.metrics), demands);
    });
    byId('damage').before(this.box);
  }

  /** Adds to what `tellOutcome` has said. */
  show(effect: PageOutage): void {
    const { links, sites } = this.data;
    const { loads, lost } = this.route(effect);
    const down = new Set(effect.links);
    const use = loads.map((load, link) => (load === 0 ? 0 : load / (this.traffic.capacities[link] ?? Infinity)));
    const busiest = range(links.length).sort((a, b) => use[b] - use[a] || loads[b] - loads[a]);
    const body = element('tbody', {});
    for (const link of busiest) {
      const { id, from, to } = links[link];
      const isOver = use[link] > MORE;
      const share =
        this.traffic.capacities[link] === null || use[link] === Infinity ? '' : `${Math.round(100 * use[link])}%`;
      const cells = [
        element('th', { scope: 'row' }, element('b', {}, id), ` ${sites[from].name} – ${sites[to].name}`),
        element('td', {}, element('data', { value: String(loads[link]) }, formatNumber(loads[link]))),
        element('td', {}, down.has(link) ? 'down' : isOver ? `▲ over ${share}` : share),
      ];
      body.append(element('tr', isOver ? { class: 'overloaded' } : {}, ...cells));
    }
    const titles = ['Link', 'Load', 'Use'].map((title) => element('th', { scope: 'col' }, title));
    this.box.replaceChildren(element('table', {}, element('thead', {}, element('tr', {}, ...titles)), body));
    this.box.scrollTop = 0;

    const overloaded = use.filter((share) => share > MORE).length;
    const outcome = byId('outcome');
    if (lost > 0) outcome.append(` Traffic of ${formatNumber(lost)} has no path.`);
    if (overloaded === 0) return;
    outcome.append(' ', element('strong', {}, `▲ ${plural(overloaded, 'link is', 'links are')} overloaded.`));
    outcome.className = 'bad';
  }

  /** Each link's busier direction, and the traffic lost: the most over all matrices. */
  private route({ links, failedSites }: PageOutage): { loads: number[]; lost: number } {
    const routers = failedSites.flatMap((site) => this.routerAt.get(site) ?? []);
    const row = new Float64Array(rowLength(this.data.links.length));
    let [loads, lost] = [this.data.links.map(() => 0), 0];
    for (const matrix of this.matrices) {
      matrix.loads({ links: pack([links]), routers: pack([routers]) }, 1, row);
      loads = loads.map((most, link) => Math.max(most, row[2 * link], row[2 * link + 1]));
      lost = Math.max(lost, row[row.length - 2]);
    }
    return { loads: loads.map(tidy), lost };
  }
}
