import { sum } from '../../base/lists.js';
import { formatNumber, listOf, plural } from '../../base/text.js';
import type { PageData } from '../data.js';
import { riskWords } from '../wording.js';
import { byId, element, shortId } from './dom.js';
import { hasRoutes, type PageOutage } from './effect.js';

/** Says in words all that the map shows of the reader's cuts. */
export function tellOutcome(data: PageData, effect: PageOutage, restore: (risk: number) => void): void {
  const chips = effect.scenario.map((risk) => {
    const { kind, id } = data.risks[risk];
    const chip = element(
      'button',
      { type: 'button', 'aria-label': `Restore ${kind} ${id}`, title: riskWords(data, data.risks[risk]) },
      `${kind} ${id} ×`,
    );
    chip.addEventListener('click', () => restore(risk));
    return chip;
  });
  byId('cuts').replaceChildren(...chips);
  byId('restore').hidden = chips.length === 0;

  const outcome = byId('outcome');
  outcome.className = effect.cutOff.length > 0 ? 'bad' : chips.length > 0 ? 'good' : '';
  const [headline, detail] = summary(data, effect);
  outcome.replaceChildren(element('strong', {}, headline), ` ${detail}`);

  const routers = effect.cutOff.map((site) => {
    const { id, name } = data.sites[site];
    return [element('b', {}, shortId(id)), name === id ? '' : ` ${name}`];
  });
  const links = effect.links.map((link) => linkLine(data, effect, link));
  byId('damage').replaceChildren(
    ...listing('cut-off', hasRoutes(data) ? 'Routers cut off' : 'Sites cut off', routers),
    ...listing('down', 'Links down', links),
    ...listing(
      'on-backup',
      'Links on their backup',
      effect.onBackup.map((link) => backupLine(data, link)),
    ),
  );
}

function listing(id: string, title: string, items: (Node | string)[][]): HTMLElement[] {
  if (items.length === 0) return [];
  const list = element('ul', { id });
  for (const item of items) list.append(element('li', {}, ...item));
  return [element('h3', {}, title), list];
}

function summary(data: PageData, effect: PageOutage): [string, string] {
  const { scenario: risks, links, cutOff } = effect;
  const noun = hasRoutes(data) ? 'router' : 'site';
  const names = listOf(
    cutOff.map((site) => data.sites[site].name),
    3,
  );
  const split = `Split: ${cutOff.length > 3 ? plural(cutOff.length, noun) : names} cut off.`;
  if (risks.length === 0) {
    if (cutOff.length > 0) return [split, 'That is so before anything is cut.'];
    return ['Nothing is cut.', 'Click a fiber on the map, or choose from the list.'];
  }
  const lost = `Losing ${listOf(
    risks.map((risk) => riskWords(data, data.risks[risk])),
    4,
  )}`;
  const detail = hasRoutes(data)
    ? `${lost} takes down ${links.length > 0 ? plural(links.length, 'link') : 'no link'}.${switchover(effect)}${restoration(data, effect)}`
    : `${lost} is judged on the fiber plant alone, as no link has a route.`;
  return [cutOff.length > 0 ? split : `The ${noun}s stay connected.`, detail];
}

function switchover({ onBackup }: PageOutage): string {
  if (onBackup.length === 0) return '';
  return ` ${plural(onBackup.length, 'link stays up on its backup', 'links stay up on their backups')}.`;
}

function backupLine({ links, sites, risks }: PageData, link: number): (Node | string)[] {
  const { id, from, to, backup = [] } = links[link];
  const route = backup.map((fiber) => shortId(risks[fiber].id)).join(', ');
  return [element('b', {}, id), ` ${sites[from].name} – ${sites[to].name}`, element('small', {}, `over ${route}`)];
}

function restoration({ plan }: PageData, { links, detours }: PageOutage): string {
  if (!plan || links.length === 0) return '';
  if (!detours) return ' The plan has no detours for this.';
  const affected = formatNumber(sum(links.map((link) => plan.carried[link])));
  return ` Detours then restore ${formatNumber(sum(detours.map(({ carried }) => carried)))} of ${affected} units.`;
}

function linkLine({ links, sites, risks, plan }: PageData, { detours }: PageOutage, link: number): (Node | string)[] {
  const { id, from, to } = links[link];
  const line = [element('b', {}, id), ` ${sites[from].name} – ${sites[to].name}`];
  if (!plan || !detours) return line;
  const detour = detours.find((candidate) => candidate.link === link);
  const share = `${formatNumber(detour?.carried ?? 0)} of ${formatNumber(plan.carried[link])}`;
  const route = detour?.route.map((fiber) => shortId(risks[fiber].id)).join(', ');
  return [...line, element('small', {}, detour ? `detour for ${share} over ${route}` : 'no detour')];
}
