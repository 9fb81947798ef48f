import { listOf } from '../../base/text.js';
import type { RiskName } from '../../network/risks.js';
import type { PageData, PageRisk } from '../data.js';
import { markup, type Markup } from '../html.js';
import { riskWords } from '../wording.js';

export function positionOf({ risks }: PageData, { kind, id }: RiskName): number {
  return risks.findIndex((risk) => risk.kind === kind && risk.id === id);
}

/** Enough beside a column that says where it is. */
function byId({ kind, id }: PageRisk): string {
  return `${kind} ${id}`;
}

/** Names some risks, and cuts them on the map when pressed. */
export function cutButton({ risks }: PageData, positions: readonly number[], nameOf = byId): Markup {
  const names = listOf(positions.map((at) => nameOf(risks[at])));
  return markup`<button type="button" class="cut" value="${positions.join()}" title="Cut on the map">${names}</button>`;
}

export function scenarioButton(data: PageData, scenario: readonly RiskName[]): Markup {
  const positions = scenario.map((name) => positionOf(data, name));
  return cutButton(data, positions, (risk) => riskWords(data, risk));
}

/** "Dolj – Olt (f1)". */
export function fiberName(data: PageData, id: string): string {
  const at = positionOf(data, { kind: 'fiber', id });
  return at < 0 ? id : `${data.risks[at].place} (${id})`;
}
