import { listOf, named } from '../base/text.js';
import type { NetworkDocument } from './document.js';

/** A `RiskName`, which cannot be imported here without a cycle. */
interface RiskName {
  readonly kind: 'fiber' | 'group' | 'site';
  readonly id: string;
}

interface Edge {
  readonly id: string;
  readonly source: string;
  readonly target: string;
}

/** What people call the things of a document, for messages. Every method takes ids. */
export class Names {
  private readonly siteNames = new Map<string, string>();
  private readonly fiberEnds: Map<string, Edge>;
  private readonly linkEnds: Map<string, Edge>;

  constructor({ physical, logical }: NetworkDocument) {
    const plain = physical.nodes.map(({ id, label }) => (typeof label === 'string' && oneLine(label)) || id);
    const uses = new Map<string, number>();
    for (const name of plain) uses.set(name, (uses.get(name) ?? 0) + 1);
    physical.nodes.forEach(({ id }, at) => {
      this.siteNames.set(id, uses.get(plain[at]) === 1 || plain[at] === id ? plain[at] : `${plain[at]} (${id})`);
    });
    this.fiberEnds = new Map(physical.links.map((fiber) => [fiber.id, fiber]));
    this.linkEnds = new Map(logical?.links.map((link) => [link.id, link]));
  }

  /** A site or its router: "Dolj", or "Dolj (7)" if two sites have that label. */
  readonly site = (id: string): string => this.siteNames.get(id) ?? id;

  /** "Dolj - Olt (f1)". */
  readonly fiber = (id: string): string => this.edge(id, this.fiberEnds.get(id));

  /** "Dolj - Olt (l1)". */
  readonly link = (id: string): string => this.edge(id, this.linkEnds.get(id));

  /** "fiber Dolj - Olt (f1)", "group duct-3", "site Dolj". */
  readonly risk = ({ kind, id }: RiskName): string =>
    `${kind} ${kind === 'fiber' ? this.fiber(id) : kind === 'site' ? this.site(id) : id}`;

  /** "Dolj - Olt". */
  between({ source, target }: Omit<Edge, 'id'>): string {
    return `${this.site(source)} - ${this.site(target)}`;
  }

  /** "router Dolj", "routers Dolj and Olt". */
  routers(ids: readonly string[]): string {
    return named('router', ids.map(this.site));
  }

  fibers(ids: readonly string[]): string {
    return named('fiber', ids.map(this.fiber));
  }

  links(ids: readonly string[], most?: number): string {
    return `link${ids.length === 1 ? '' : 's'} ${listOf(ids.map(this.link), most)}`;
  }

  risks(risks: readonly RiskName[]): string {
    return listOf(risks.map(this.risk));
  }

  /** An id such as "Dolj-Olt" says it all. */
  private edge(id: string, edge: Edge | undefined): string {
    if (!edge) return id;
    const [source, target] = [this.site(edge.source), this.site(edge.target)];
    return id === `${source}-${target}` || id === `${target}-${source}` ? id : `${source} - ${target} (${id})`;
  }
}

function oneLine(label: string): string {
  return label.replace(/[\s\p{Cc}]+/gu, ' ').trim();
}

const known = new WeakMap<NetworkDocument, Names>();

/** The names in a document that no longer changes. */
export function namesOf(document: NetworkDocument): Names {
  const names = known.get(document) ?? new Names(document);
  known.set(document, names);
  return names;
}
