import { didYouMean } from '../base/suggest.js';
import { listOf, quote } from '../base/text.js';
import type { Extensible, PhysicalLayer } from '../network/document.js';
import { bareName, PERHAPS_ID } from './fields.js';
import type { Place, Source } from './source.js';

/** A name without case, surplus spaces or the way its accents are composed. */
export function fold(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\u200B\uFEFF]+/g, ' ')
    .trim();
}

/** A name without anything that a slip of the hand adds, such as a full stop, a hyphen or an accent. */
export function looseName(name: string): string {
  if (/^[a-z\d]*$/i.test(name)) return name.toLowerCase();
  // Between digits a mark counts: "1-12" is not "11-2".
  const plain = fold(name)
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '');
  return plain.replace(/[\s.,;:'’*-]+/g, (marks, at: number) =>
    /\d\d/.test(plain.charAt(at - 1) + plain.charAt(at + marks.length)) ? marks : '',
  );
}

/** What two files must agree on to mean the same site. */
export function siteKey(name: string): string {
  return fold(name).replaceAll(' ', '');
}

function add(index: Map<string, string[]>, key: string, id: string): void {
  if (!index.get(key)?.push(id)) index.set(key, [id]);
}

/** Finds sites or fibers by what another file calls them: by id, then by their other name, then loosely by either. */
export class Names {
  private readonly ids = new Set<string>();
  private readonly others = new Map<string, string[]>();
  private loose?: Map<string, string[]>;

  constructor(
    private readonly noun: string,
    items: readonly (Extensible & { id: string })[],
    otherKeys: readonly string[],
    private readonly loosen: (name: string) => string,
  ) {
    for (const item of items) {
      this.ids.add(item.id);
      for (const key of otherKeys) {
        const other = item[key];
        if (typeof other === 'string' && this.others.get(other)?.at(-1) !== item.id) add(this.others, other, item.id);
      }
    }
  }

  /** The ids that a name may mean. */
  candidates(name: string): string[] {
    if (this.ids.has(name)) return [name];
    return this.others.get(name) ?? [...new Set(this.looseIndex().get(this.loosen(name)))];
  }

  readonly has = (name: string): boolean => this.candidates(name).length > 0;

  get size(): number {
    return this.ids.size;
  }

  isId(name: string): boolean {
    return this.ids.has(name);
  }

  /** Whether this is the other name of anything, or of the one with `id`. */
  isOtherName(name: string, id?: string): boolean {
    const ids = this.others.get(name);
    return ids !== undefined && (id === undefined || ids.includes(id));
  }

  resolve(name: string, source: Source, place: Place): string {
    const found = this.candidates(name);
    if (found.length === 1) return found[0];
    if (found.length > 1) {
      const candidates = `${this.noun}s with the ids ${listOf(found.map(quote))}`;
      throw source.error(place, `${quote(name)} is ambiguous: it fits the ${candidates}. Use one of these ids.`);
    }
    const hint = didYouMean(name, [...this.others.keys(), ...this.ids]);
    const cure = hint || ` "crosslayer convert PLANT --json" lists the ${this.noun}s that there are.`;
    throw source.error(place, `unknown ${this.noun} ${quote(name)}.${cure}`);
  }

  private looseIndex(): Map<string, string[]> {
    if (this.loose) return this.loose;
    const loose = new Map<string, string[]>();
    for (const id of this.ids) add(loose, this.loosen(id), id);
    for (const [other, ids] of this.others) for (const id of ids) add(loose, this.loosen(other), id);
    return (this.loose = loose);
  }
}

/** The names in a checked plant. */
export class PlantNames {
  readonly sites: Names;
  readonly fibers: Names;
  private spans?: Map<string, string[]>;

  constructor(private readonly plant: PhysicalLayer) {
    this.sites = new Names('site', plant.nodes, ['label'], siteKey);
    const keys = new Set<string>();
    for (const fiber of plant.links) for (const key in fiber) keys.add(key);
    const named = [...keys].filter((key) => key === 'reverseId' || key === 'label' || PERHAPS_ID.test(bareName(key)));
    // Spaces count here, or the route "1 2" would pass for fiber "12".
    this.fibers = new Names('fiber', plant.links, named, (name) => name.trim().normalize().toLowerCase());
  }

  /** The ids of the fibers between two sites. */
  between(one: string, other: string): string[] {
    const key = (a: string, b: string): string => JSON.stringify([a, b].sort());
    if (!this.spans) {
      this.spans = new Map();
      for (const { id, source, target } of this.plant.links) add(this.spans, key(source, target), id);
    }
    return this.spans.get(key(one, other)) ?? [];
  }

  /** The site that a node of another graph stands for. A number is only that file's own, so its label comes first. */
  siteOfNode({ id, label }: Extensible, source: Source, place: Place): string {
    if (typeof id !== 'string') throw source.error(place, 'this node has no id. Give it one.');
    if (typeof label !== 'string') return this.sites.resolve(id, source, place);
    // A label may be a number too, and so another site's id.
    if (this.sites.isOtherName(label, id)) return id;
    const byId = this.sites.candidates(id);
    const trusted = byId.length === 1 && (!/^n?\d+$/.test(id) || this.sites.candidates(label).includes(byId[0]));
    return trusted ? byId[0] : this.sites.resolve(label, source, place);
  }
}
