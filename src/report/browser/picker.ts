import { invert, range, union } from '../../base/lists.js';
import { formatNumber, plural } from '../../base/text.js';
import type { PageData } from '../data.js';
import { byId, element, shortId } from './dom.js';
import { hasRoutes } from './effect.js';

const MOST_LISTED = 60;

export interface Picking {
  toggle(risk: number): void;
  preview(risk: number | undefined): void;
}

/** A searchable list of everything that can be cut. It is one tab stop, however large the network. */
export class Picker {
  private readonly input = byId<HTMLInputElement>('search');
  private readonly list = byId('risks');
  /** How many links each risk takes down. */
  private readonly harm: number[];
  private readonly words: string[];
  /** Fatal risks first, then those that take down the most. */
  private readonly ranked: number[];
  private listed: number[] = [];
  private active = -1;
  private cut: readonly number[] = [];

  constructor(
    private readonly data: PageData,
    private readonly picking: Picking,
  ) {
    const { risks, links, fibers, sites } = data;
    const routes = links.map(({ route }) => route);
    const riders = invert(routes, fibers.length);
    this.harm = risks.map((risk) => {
      const hit = union(risk.fibers.map((fiber) => riders[fiber]));
      return hit.filter((link) => links[link].backup?.some((fiber) => risk.fibers.includes(fiber)) ?? true).length;
    });
    this.words = risks.map(({ kind, id, place, fatal }, risk) => {
      const ends = kind === 'fiber' ? [sites[fibers[risk].from].id, sites[fibers[risk].to].id] : [];
      return [kind, id, place, ...ends, fatal ? 'fatal' : ''].join(' ').toLowerCase();
    });
    const fatal = (risk: number): number => Number(risks[risk].fatal ?? 0);
    this.ranked = range(risks.length).sort((a, b) => fatal(b) - fatal(a) || this.harm[b] - this.harm[a]);

    this.input.addEventListener('input', () => this.search());
    this.input.addEventListener('keydown', (event) => this.press(event));
    this.input.addEventListener('blur', () => this.activate(-1));
    this.search();
  }

  /** What a risk is and does, in one line. */
  describe(risk: number): string {
    const { kind, id, place } = this.data.risks[risk];
    return [`${kind} ${id}`, place, this.weight(risk)].filter(Boolean).join(' · ');
  }

  mark(cut: readonly number[]): void {
    this.cut = cut;
    this.listed.forEach((risk, at) => this.list.children[at].setAttribute('aria-checked', String(cut.includes(risk))));
  }

  private weight(risk: number): string {
    if (!hasRoutes(this.data)) return '';
    return `${this.data.risks[risk].fatal ? '▲ fatal, ' : ''}${plural(this.harm[risk], 'link')}`;
  }

  private search(): void {
    const query = this.input.value.trim().toLowerCase();
    const terms = query.split(/\s+/);
    const exact = (risk: number): number => {
      const { kind, id } = this.data.risks[risk];
      return Number([id, `${kind} ${id}`].some((name) => name.toLowerCase() === query));
    };
    const found = this.ranked.filter((risk) => terms.every((term) => this.words[risk].includes(term)));
    this.listed = found.sort((a, b) => exact(b) - exact(a)).slice(0, MOST_LISTED);
    this.list.replaceChildren(...this.listed.map((risk) => this.option(risk)));
    this.list.scrollTop = 0;
    const more = found.length > MOST_LISTED ? `; the first ${formatNumber(MOST_LISTED)} are listed` : '';
    byId('found').textContent = `${plural(found.length, 'match', 'matches')}${more}.`;
    this.mark(this.cut);
    this.activate(query === '' ? -1 : 0, false);
  }

  private option(risk: number): HTMLElement {
    const { kind, id, place, fatal } = this.data.risks[risk];
    const option = element(
      'li',
      { id: `risk-${risk}`, role: 'option' },
      element('span', {}, element('b', {}, kind === 'fiber' ? shortId(id) : `${kind} ${shortId(id)}`), ` ${place} `),
      element('small', fatal ? { class: 'harm' } : {}, this.weight(risk)),
    );
    option.addEventListener('click', () => this.picking.toggle(risk));
    return option;
  }

  private press(event: KeyboardEvent): void {
    const last = this.listed.length - 1;
    if (event.isComposing) return;
    if (event.key === 'ArrowDown') this.activate(Math.min(last, this.active + 1));
    else if (event.key === 'ArrowUp') this.activate(Math.max(0, this.active - 1));
    else if (event.key === 'Enter' && this.active >= 0) this.picking.toggle(this.listed[this.active]);
    else return;
    event.preventDefault();
  }

  private activate(at: number, preview = true): void {
    this.list.querySelector('.active')?.classList.remove('active');
    const option = at < 0 ? null : this.list.children.item(at);
    this.active = option ? at : -1;
    this.picking.preview(option && preview ? this.listed[at] : undefined);
    if (!option) return this.input.removeAttribute('aria-activedescendant');
    option.classList.add('active');
    option.scrollIntoView({ block: 'nearest' });
    this.input.setAttribute('aria-activedescendant', option.id);
  }
}
