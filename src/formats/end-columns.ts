// Which two columns name an edge's ends. They are judged as pairs: "Source" beside "From" and "To" is something else.
import { ENDS, matchFields, wordsOf } from './fields.js';

export interface EndPair {
  source: string;
  target: string;
  /** What the names say beside their side, such as "site". "From id" and "From name" have the same. */
  subject: string;
  /** Lower is likelier. */
  rank: number;
}

/** Words for the first end, each with those for the second that go with it. */
const SIDES = new Map(
  Object.entries({
    source: 'target dest destination dst sink',
    src: 'dst dest tgt target',
    from: 'to',
    origin: 'destination dest',
    orig: 'dest term',
    originating: 'terminating',
    ingress: 'egress',
    first: 'second',
    start: 'end finish stop',
    begin: 'end',
    a: 'z b',
    1: '2',
    u: 'v',
    west: 'east',
    local: 'remote',
    near: 'far',
    head: 'tail',
    von: 'nach bis',
    desde: 'hasta',
    origen: 'destino',
    origem: 'destino',
    origine: 'destination',
  }).map(([first, seconds]) => [first, seconds.split(' ')]),
);
const NEAR = /^(?:site|node|pop|router|device)(?: name| id)?$/;
const FAR = ['remote', 'peer', 'neighbor', 'neighbour'];
const QUALIFIER = /^(?:id|code|name|no|nr|number|ref|clli|.)$/;
const NEUTRAL = /^(?:end|point|endpoint|side|node|vertex)$/;
/** A site is what fails with its fibers. A city may hold several, and a device is only part of one. */
const SUBJECTS: [rank: number, words: RegExp][] = [
  [1, /^(?:site|pop|station|exchange|office|facility|standort|hub|hut|shelter|co|dc|datacent(?:er|re))$/],
  [3, /^(?:location|loc|building|city|town|place)$/],
  [4, /^(?:device|router|roadm|switch|host|equipment|ne|termination|terminal)$/],
];
const PLAIN_RANK = 2;
/** For "From manhole" and the like, which are the ends only if nothing else is. */
const LAST_RANK = 5;
const NO_PLACE =
  /^(?:date|time|year|km|mile|lat|lon|lng|port|type|label|address|state|country|region|unavail|ip$|slot)/;

function judge(words: string[], side: string, sideFirst: boolean): Pick<EndPair, 'subject' | 'rank'> | undefined {
  if (words.includes('x') || words.includes('y')) return undefined;
  const own = words
    .join(' ')
    .replace(/\bdata cent/, 'datacent')
    .split(' ')
    .filter((word) => word !== '' && !QUALIFIER.test(word) && !NEUTRAL.test(word));
  const ranks = own.map((word) => SUBJECTS.find(([, known]) => known.test(word))?.[0]);
  const subject = `${side} ${own.join(' ')}`;
  // An id is a safer key than a name.
  const later = words.includes('name') ? 0.5 : 0;
  if (ranks.every((rank) => rank !== undefined))
    return { subject, rank: (ranks.length > 0 ? Math.min(...ranks) : PLAIN_RANK) + later };
  const isOpen = sideFirst && /^(?:from|source|origin)$/.test(side) && own.length === 1 && !NO_PLACE.test(own[0]);
  return isOpen ? { subject, rank: LAST_RANK + later } : undefined;
}

/** The pairs of names that could be the ends, the likeliest first. */
export function endPairs(names: readonly string[]): EndPair[] {
  const spelled = names.map((name) => ({ name, words: wordsOf(name) }));
  const byWords = new Map(spelled.toReversed().map(({ name, words }) => [words.join(' '), name]));
  const pairs: EndPair[] = [];
  for (const { name, words } of spelled) {
    words.forEach((side, at) => {
      const target = SIDES.get(side)
        ?.map((second) => byWords.get(words.with(at, second).join(' ')))
        .find(Boolean);
      const judged = target === undefined ? undefined : judge(words.toSpliced(at, 1), side, at === 0);
      if (target !== undefined && judged) pairs.push({ source: name, target, ...judged });
    });
  }
  // "Site" beside "Remote site" or "Neighbor".
  for (const { name, words } of pairs.length === 0 ? spelled : []) {
    const own = words.join(' ');
    const others = FAR.flatMap((far) => [`${far} ${own}`, far]);
    const target = NEAR.test(own) ? others.map((other) => byWords.get(other)).find(Boolean) : undefined;
    if (target !== undefined) pairs.push({ source: name, target, subject: name, rank: LAST_RANK });
  }
  // Names that are not built alike, such as "src" and "to", or that run their words together.
  const paired = new Set(pairs.flatMap(({ source, target }) => [source, target]));
  const [source, target] = [
    ...matchFields(
      names.filter((name) => !paired.has(name)),
      ENDS,
    ).keys(),
  ] as (string | undefined)[];
  if (source !== undefined && target !== undefined)
    pairs.push({ source, target, subject: source, rank: PLAIN_RANK + 0.7 });
  for (const pair of pairs) if (pair.source === 'source' && pair.target === 'target') pair.rank = 0;
  pairs.sort((one, other) => one.rank - other.rank);
  return pairs.filter(({ rank }, at) => at === 0 || rank < LAST_RANK);
}
