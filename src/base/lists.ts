/** Lists of integers packed for the kernel: list `i` is `items[starts[i] .. starts[i + 1])`. */
export interface PackedLists {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

const SLAB_LENGTH = 4096;
let slab = new ArrayBuffer(0);
let slabUsed = SLAB_LENGTH;

/** Zeros. Short arrays are cut from a shared buffer, because a buffer of their own costs more than the work on them. */
function ints(length: number): Int32Array {
  if (length > SLAB_LENGTH / 8) return new Int32Array(length);
  if (slabUsed + length >= SLAB_LENGTH) [slab, slabUsed] = [new ArrayBuffer(4 * SLAB_LENGTH), 0];
  slabUsed += length;
  return new Int32Array(slab, 4 * (slabUsed - length), length);
}

export function pack(lists: readonly (readonly number[])[]): PackedLists {
  const starts = ints(lists.length + 1);
  for (let at = 0; at < lists.length; at++) starts[at + 1] = starts[at] + lists[at].length;
  const items = ints(starts[lists.length]);
  let next = 0;
  for (const list of lists) for (const item of list) items[next++] = item;
  return { starts, items };
}

/** The lists [0], [1], ..., [count - 1]. */
export function singletons(count: number): PackedLists {
  const starts = ints(count + 1);
  for (let at = 0; at <= count; at++) starts[at] = at;
  return { starts, items: starts.subarray(0, count) };
}

export function unpack({ starts, items }: PackedLists): number[][] {
  const lists: number[][] = [];
  for (let at = 0; at + 1 < starts.length; at++) {
    const list: number[] = [];
    for (let item = starts[at]; item < starts[at + 1]; item++) list.push(items[item]);
    lists.push(list);
  }
  return lists;
}

/** 0, 1, ..., count - 1. */
export function range(count: number): number[] {
  const numbers: number[] = [];
  for (let at = 0; at < count; at++) numbers.push(at);
  return numbers;
}

export function emptyLists<Item = number>(count: number): Item[][] {
  const lists: Item[][] = [];
  for (let at = 0; at < count; at++) lists.push([]);
  return lists;
}

/** For each item below `count`, the lists that hold it, ascending. */
export function invert(lists: readonly (readonly number[] | undefined)[], count: number): number[][] {
  const holders = emptyLists(count);
  for (let at = 0; at < lists.length; at++) for (const item of lists[at] ?? []) holders[item].push(at);
  return holders;
}

/** The items of all the lists, each once, ascending. */
export function union(lists: readonly (readonly number[])[]): number[] {
  const items: number[] = [];
  for (const list of lists) for (const item of list) items.push(item);
  return items.sort(ascending).filter((item, at) => at === 0 || item !== items[at - 1]);
}

export function sameList(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((item, at) => item === b[at]);
}

export function ascending(a: number, b: number): number {
  return a - b;
}

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}
