import type Flatbush from 'flatbush';
import { lazyRequire } from '../base/lazy.js';

const flatbush = lazyRequire<{ default: typeof Flatbush }>('flatbush');

/** Finds the boxes that meet a box. `boxes` holds left, bottom, right and top for each. */
export function boxIndex(
  boxes: ArrayLike<number>,
): (left: number, bottom: number, right: number, top: number) => number[] {
  if (boxes.length === 0) return () => [];
  const tree = new (flatbush().default)(boxes.length / 4);
  for (let at = 0; at < boxes.length; at += 4) tree.add(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
  tree.finish();
  return (left, bottom, right, top) => tree.search(left, bottom, right, top);
}
