import { CrosslayerError, formatPath, type DocumentPath } from '../base/errors.js';
import { Network } from '../network/network.js';
import { normalize } from '../network/normalize.js';
import type { Item, Values } from './contents.js';
import { review } from './review.js';
import { placeName, type Place, type Source } from './source.js';

/** Remembers where each part of an assembled document came from, so that the validator's errors can point there. */
export class Origins {
  private readonly lists: { items: readonly Item[]; source: Source }[] = [];
  /** Filled only when a message needs it. */
  private readonly known = new Map<unknown, { source: Source; place: Place }>();

  constructor(private readonly main: Source) {}

  track(items: readonly Item[], source: Source): Values[] {
    this.lists.push({ items, source });
    return items.map(({ values }) => values);
  }

  createNetwork(document: Values): Network {
    try {
      return new Network(normalize(document));
    } catch (error) {
      throw error instanceof CrosslayerError ? this.relocate(error, document) : error;
    }
  }

  /** Gives the warnings about the finished network, each under the file that it concerns, and returns what is left of it. */
  warn(network: Network, document: Values): Network {
    for (const { path, key, message } of network.doubts) {
      const { source = this.main, place } = this.find(document, path) ?? {};
      if (key === undefined || !source.unread.has(key)) source.warn(place, message);
    }
    return review(network, this.main, (path) => this.find(document, path) ?? { source: this.main });
  }

  private relocate({ code, message, path }: CrosslayerError, document: Values): CrosslayerError {
    const origin = path && this.find(document, path);
    if (!origin) return new CrosslayerError(code, this.main.locate(undefined, message), { path });
    const problem = message
      .slice(`${formatPath(path)}: `.length)
      .replace(/also at ([\w.]+)\[(\d+)\]/, (text, list, at) => {
        const first = this.find(document, [...String(list).split('.'), Number(at)]);
        return first ? `also at ${placeName(first.place)}` : text;
      });
    const field = origin.rest.length > 0 ? `${formatPath(origin.rest)}: ` : '';
    return new CrosslayerError(code, origin.source.locate(origin.place, field + problem), { path });
  }

  private find(document: Values, path: DocumentPath): { source: Source; place: Place; rest: DocumentPath } | undefined {
    for (const { items, source } of this.lists.splice(0))
      for (const { place, values } of items) this.known.set(values, { source, place });
    let value: unknown = document;
    for (const [depth, key] of path.entries()) {
      value = (value as Values | undefined)?.[key];
      const origin = this.known.get(value);
      if (origin) return { ...origin, rest: path.slice(depth + 1) };
    }
    return undefined;
  }
}
