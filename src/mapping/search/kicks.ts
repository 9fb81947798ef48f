import { mayShorten, type Search } from './auction.js';

const MOST_MOVES = 20;
const GROWTH = 1.2;

/**
 * Gives each detoured link in turn a shortcut, lets the others make room, and keeps the result if it is no longer.
 * Starts and ends with no rule broken.
 */
export function kickDetours(search: Search): void {
  const { routing, random } = search;
  for (const link of random.shuffle(Array.from(routing.detoured()))) {
    if (!mayShorten(search)) return;
    const before = routing.length();
    if (!routing.shortcut(link, 0.5 * random.fraction() * random.fraction())) continue;
    makeRoom(search, link, before);
    keepIfNoLonger(search, before);
  }
}

/** A short auction that gives up on moves far dearer than what the shortcut saved. */
function makeRoom({ routing, unit, random }: Search, link: number, before: number): void {
  const scale = unit + (before - routing.length()) / 2;
  // Half the time the link may settle for a route between its shortcut and its old one.
  const frozenMoves = random.below(2) === 0 ? MOST_MOVES : 1;
  routing.resetPrices(0.5 * scale * random.fraction() * random.fraction());
  for (let move = 0, broken = routing.broken(); move < MOST_MOVES && broken > 0; move++, broken = routing.broken()) {
    const most = before + 3 * scale - routing.length();
    const frozen = move < frozenMoves ? link : -1;
    if (routing.relieve(random.below(broken), frozen, most, GROWTH, scale * random.fraction()) < 0) return;
  }
}

/** Commits a change that breaks no rule and, once shortened, is no longer than `before`; else undoes it. */
export function keepIfNoLonger({ routing }: Search, before: number): boolean {
  const sound = routing.broken() === 0;
  if (sound) routing.shorten(false);
  const keep = sound && routing.length() <= before;
  if (keep) routing.commit();
  else routing.rollBack();
  return keep;
}
