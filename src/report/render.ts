import { checkOptionNames, optionError } from '../base/options.js';
import { Run, RUN_OPTIONS, type RunOptions } from '../base/run.js';
import { LIMIT_OPTIONS, type LimitOptions } from '../network/limits/stated.js';
import { networkOf, type NetworkInput } from '../network/network.js';
import { FAILURE_OPTIONS, type FailureOptions, type RiskKind } from '../network/risks.js';
import type { TrafficOption } from '../traffic/result.js';
import { examine } from './findings.js';
import { markup } from './html.js';
import { layOut } from './layout.js';
import { loadsOf } from './loads.js';
import { pageData } from './page-data.js';
import { page } from './page.js';
import { capacitySection } from './sections/capacity.js';
import { channelsSection } from './sections/channels.js';
import { explorerSection } from './sections/explorer.js';
import { protectionSection } from './sections/protection.js';
import { survivalSection, weakestSection } from './sections/survival.js';
import { trafficSection } from './sections/traffic.js';
import { upgradeSection } from './sections/upgrade.js';
import { headlineOf, verdictSection, type Headline } from './sections/verdict.js';
import { trafficOf } from './traffic.js';

/** Options of {@link renderReport}. */
export interface ReportOptions extends FailureOptions, LimitOptions, RunOptions, TrafficOption {
  /** How many risks may fail together, for the verdict. Default: as in the document's `result`, or else 1. */
  failures?: number;
  /** What can fail. Default: as in the document's `result`, or else fibers, and groups where there are any. */
  risks?: readonly RiskKind[] | string;
  /** The page's heading. Default: the document's `name`. */
  title?: string;
}

/**
 * Returns one HTML page that works offline: the verdict, a map on which the reader can cut fibers, the weakest risks,
 * survival by number of failures and, for a provisioned network, its loads. The verdict is always computed afresh. A
 * network that has no IP layer or lacks routes gets a map, and no verdict.
 *
 * @throws {@link CrosslayerError} `LIMIT` if `failures` makes too many scenarios to count, and `TIME_LIMIT` if time
 * runs out before the verdict.
 * @example
 * ```ts
 * const routed = mapSync(loadNetwork('examples/backbone.json'));
 * const html = renderReport(routed, { title: 'Backbone review' });
 * console.log(`${html.length} characters, ready to save or serve`);
 * ```
 */
export function renderReport(network: NetworkInput, options: ReportOptions = {}): string {
  return buildReport(network, options).html;
}

export function buildReport(input: NetworkInput, options: ReportOptions): { html: string; headline: Headline } {
  checkOptionNames(options, [...FAILURE_OPTIONS, ...LIMIT_OPTIONS, ...RUN_OPTIONS, 'title', 'traffic']);
  const { title } = options;
  if (title !== undefined && typeof title !== 'string') throw optionError('title', 'text', title);
  const run = new Run(options);
  const network = networkOf(input, options);
  const loads = loadsOf(network, run);
  const findings = examine(network, options, run);
  const { layout, guessed } = layOut(network, run);
  const data = pageData(network, findings, layout, typeof loads === 'object' ? loads : undefined);
  const traffic = trafficOf(network, findings.threat.kinds, options, run.secondsLeft());
  if (typeof traffic === 'object') data.traffic = traffic.page;

  const { audit } = findings;
  const analyses = audit && [
    weakestSection(data, audit.weakness),
    survivalSection(data, audit.counts, audit.availability),
  ];
  const html = page(title || network.document.name || 'Network', network.layers, data, [
    verdictSection(data, findings, loads),
    explorerSection(data, guessed),
    upgradeSection(network),
    analyses && markup`<div id="findings">${analyses}</div>`,
    traffic !== undefined && trafficSection(data, traffic),
    loads !== undefined && capacitySection(data, network.layers, loads),
    protectionSection(network),
    channelsSection(network, findings.channels),
  ]);
  return { html, headline: headlineOf(findings) };
}
