/** Words that are one letter from a key of ours, and mean something else. */
const OTHER_WORDS = new Set(['router', 'routed', 'diverge', 'pinged', 'void']);
/** Names that people give to what we call otherwise. */
const SYNONYMS = new Map([
  ['srlg', 'riskGroups'],
  ['sharedriskgroup', 'riskGroups'],
  ['diversity', 'diverse'],
  ['diversitygroup', 'diverse'],
  ['maximumlength', 'maxLength'],
  ['maxlen', 'maxLength'],
]);
/** In a shorter word, one changed letter makes another word more often than a slip. */
const LEAST_LETTERS = 5;

/** A key without case, punctuation, a trailing "km" or a plural. */
export function stem(key: string): string {
  return key
    .slice(0, 100)
    .toLowerCase()
    .replace(/[\s_.:()[\]-]/g, '')
    .replace(/(?<=..)(?:km|s)$/, '');
}

/** The one of `ours` that a key nearly matches. */
export function keyMeant(key: string, ours: readonly string[]): string | undefined {
  const given = stem(key);
  if (OTHER_WORDS.has(given)) return undefined;
  return (
    ours.find((name) => stem(name) === given || SYNONYMS.get(given) === name) ??
    ours.find((name) => stem(name).length >= LEAST_LETTERS && oneSlipApart(given, stem(name)))
  );
}

/** Whether one letter is added, dropped or changed, or two neighbors are swapped. */
function oneSlipApart(one: string, other: string): boolean {
  let at = 0;
  while (at < one.length && one[at] === other[at]) at++;
  const restsMatch = (mine: number, theirs: number): boolean => one.slice(at + mine) === other.slice(at + theirs);
  const swapped = one[at] === other[at + 1] && one[at + 1] === other[at];
  return restsMatch(1, 0) || restsMatch(0, 1) || restsMatch(1, 1) || (swapped && restsMatch(2, 2));
}
