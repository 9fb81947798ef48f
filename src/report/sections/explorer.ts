import { listOf, plural } from '../../base/text.js';
import type { PageData } from '../data.js';
import { markup, Markup, type Content } from '../html.js';

const line = (color: string, width: number, dash = 'none'): string => {
  return `<path d="M0 8h26" stroke="${color}" stroke-width="${width}" stroke-dasharray="${dash}"/>`;
};

const ADDED = '#6b21a8';
const plusSign = (fill: string, ink: string): string => {
  return `<circle cx="13" cy="8" r="6.5" fill="${fill}" stroke="${ink}"/><path d="M9 8h8M13 4v8" stroke="${ink}" stroke-width="2"/>`;
};

/** The marks of browser/picture.ts. */
const MARKS = {
  site: '<circle cx="13" cy="8" r="3.2" stroke="var(--muted)" stroke-width="1.2"/>',
  router: '<path d="M8 3h10v10H8z" fill="var(--ink)"/>',
  fiber: line('var(--fiber)', 2),
  link: line('var(--link)', 1.6, '7 4'),
  newFiber: line(ADDED, 5.5) + plusSign(ADDED, '#fff'),
  newLink: line(ADDED, 2.8, '4 2') + plusSign('#fff', ADDED),
  unrouted: line('var(--link)', 1, '9 3 1 3'),
  fatal: '<path d="M13 2l7 12H6z" fill="var(--warning)" stroke="var(--ink)" stroke-width="1.2"/>',
  cut: `${line('var(--harm)', 3)}<path d="M8 2l10 12m0-12L8 14" stroke="var(--harm)" stroke-width="3"/>`,
  down: line('var(--harm)', 2.5, '2.5 3.5'),
  route: line('var(--fiber)', 2) + line('#c227182c', 10),
  cutOff: '<path d="M13 1.5L19.5 8 13 14.5 6.5 8z" stroke="var(--harm)" stroke-width="2"/>',
  detour: line('var(--good)', 7) + line('#fff', 3),
};

/** The map, and the panel beside it. The page's script fills both. */
export function explorerSection(data: PageData, guessed: number): Markup {
  const kinds = listOf([...new Set(['fiber', ...data.risks.map(({ kind }) => kind)])], 3, 'or');
  const layer = (name: string, label: string): Markup => {
    return markup`<label><input type="checkbox" name="${name}" checked>${label}</label>`;
  };
  return markup`<section id="explorer" aria-label="Map">
<div id="stage">
<div id="toolbar">
<div id="layers" role="group" aria-label="Show">${[
    layer('fibers', 'Fibers'),
    data.links.length > 0 && layer('links', 'IP links'),
    layer('names', 'Names'),
    data.plan && layer('loads', 'Load as fiber width'),
  ]}</div>
<div id="zoom">
<button type="button" value="+" aria-label="Zoom in">+</button>
<button type="button" value="-" aria-label="Zoom out">−</button>
<button type="button" value="0">Show all</button>
</div>
</div>
<div id="map" tabindex="0" role="application" aria-label="Map of the network" aria-describedby="keys">
<canvas id="picture"></canvas><canvas id="highlight" hidden></canvas><div id="tip" hidden></div>
<noscript>The map needs JavaScript. The rest of this report does not.</noscript>
</div>
<div id="key">
<ul id="legend" aria-label="Legend">${legend(data)}</ul>
<p class="note"><span id="keys">Drag or use the arrow keys to pan. Zoom with + and −, or Ctrl and the wheel.
0 shows all, and Esc restores all.</span> ${placementNote(data, guessed)}${data.layout.backdrop && ' Coasts and borders: Natural Earth.'}</p>
</div>
</div>
<div id="panel">
<div class="heading"><h2>What if</h2><button type="button" id="restore" hidden>Restore all</button></div>
<p id="outcome" role="status" tabindex="-1"></p>
<div id="cuts"></div>
<div id="damage"></div>
<label for="search">Cut a ${kinds}</label>
<input id="search" type="search" role="combobox" aria-controls="risks" aria-expanded="true" aria-autocomplete="list"
autocomplete="off" spellcheck="false" placeholder="Search, then ↑ ↓ and Enter">
<ul id="risks" role="listbox" aria-multiselectable="true" aria-label="What can be cut" tabindex="-1"></ul>
<p id="found" class="note" aria-live="polite"></p>
</div>
</section>`;
}

function legend({ routers, fibers, links, risks, plan }: PageData): Content {
  const routed = links.some(({ route }) => route);
  const entries: [mark: string, label: string, used: boolean][] = [
    [MARKS.site, 'site', true],
    [MARKS.router, 'router', routers.length > 0],
    [MARKS.fiber, 'fiber', true],
    [MARKS.link, 'IP link', routed],
    [MARKS.newFiber, 'new fiber', fibers.some(({ added }) => added)],
    [MARKS.newLink, 'new link', links.some(({ added }) => added)],
    [MARKS.unrouted, 'link with no route', links.some(({ route }) => !route)],
    [MARKS.fatal, 'fatal fiber', risks.some(({ kind, fatal }) => kind === 'fiber' && fatal)],
    [MARKS.cut, 'cut', true],
    [MARKS.down, 'link down', routed],
    [MARKS.route, 'its route', routed],
    [MARKS.detour, 'detour', plan !== undefined],
    [MARKS.detour, 'backup in use', links.some(({ backup }) => backup)],
    [MARKS.cutOff, 'cut off', true],
  ];
  return entries.map(
    ([mark, label, used]) => used && markup`<li><svg aria-hidden="true">${new Markup(mark)}</svg>${label}</li>`,
  );
}

function placementNote({ sites }: PageData, guessed: number): string {
  if (guessed === 0) return '';
  if (guessed === sites.length) return 'The sites have no coordinates, so the map is schematic.';
  return `The place of ${plural(guessed, 'site')} without coordinates is a guess.`;
}
