import { range } from './lists.js';

export function binomial(n: number, k: number): bigint {
  if (k < 0 || k > n) return 0n;
  let result = 1n;
  for (let step = 1; step <= k; step++) result = (result * BigInt(n - k + step)) / BigInt(step);
  return result;
}

/** Every choice of `size` items, in lexicographic order of position. */
export function* combinations<Item>(items: readonly Item[], size: number): Generator<Item[]> {
  if (size > items.length) return;
  const chosen = range(size);
  for (;;) {
    yield chosen.map((at) => items[at]);
    let last = size - 1;
    while (last >= 0 && chosen[last] === items.length - size + last) last--;
    if (last < 0) return;
    chosen[last]++;
    for (let next = last + 1; next < size; next++) chosen[next] = chosen[next - 1] + 1;
  }
}
