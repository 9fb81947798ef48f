/** A user's value as it stands in a message: quoted, escaped and short. */
export function quote(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 80 ? `${value.slice(0, 80)}...` : value);
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'function') return 'a function';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** A number with thousands separators and at most two decimals. Intl would add 10 ms to start-up. */
export function formatNumber(value: number | bigint): string {
  const small = typeof value === 'number' && Math.abs(value) < 1;
  const rounded = typeof value === 'bigint' ? value : Number(small ? value.toPrecision(3) : value.toFixed(2));
  return String(rounded).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** "1 link", "2 links". */
export function plural(count: number | bigint, noun: string, many = `${noun}s`): string {
  return `${formatNumber(count)} ${Number(count) === 1 ? noun : many}`;
}

/** "a, b and c", or "a, b, c and 7 more". */
export function listOf(items: readonly string[], most = 8, conjunction = 'and'): string {
  const shown = items.length > most ? [...items.slice(0, most), `${formatNumber(items.length - most)} more`] : items;
  if (shown.length < 2) return shown.join('');
  return `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown[shown.length - 1]}`;
}

/** "link a", "links a and b". */
export function named(noun: string, ids: readonly string[]): string {
  return `${noun}${ids.length === 1 ? '' : 's'} ${listOf(ids)}`;
}

/** A percentage that shows as 100 or 0 only if it is. */
export function percent(share: number): string {
  const shown = (100 * share).toFixed(3);
  if (shown === '100.000' && share < 1) return '>99.999%';
  return shown === '0.000' && share > 0 ? '<0.001%' : `${shown}%`;
}
