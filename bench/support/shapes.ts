// Networks of extreme shape, on which a step that is quadratic shows at once.
import { range } from '../../src/base/lists.js';
import type { Demand, DocumentInput } from '../../src/index.js';

type Edges = [number, number][];

const chain = (nodes: number): Edges => range(nodes - 1).map((at) => [at, at + 1]);
const ring = (nodes: number): Edges => [...chain(nodes), [nodes - 1, 0]];
const star = (nodes: number): Edges => range(nodes - 1).map((at) => [nodes - 1, at]);
const wheel = (nodes: number): Edges => [...ring(nodes - 1), ...star(nodes)];
const bundle = (edges: number): Edges => range(edges).map(() => [0, 1]);

/** For a size, the fibers and the links. The routes' total length, and so the job, grows with the size. */
const LAYERS = {
  star: (size) => [star(size), star(size)],
  wheel: (size) => [wheel(size), wheel(size)],
  ring: (size) => [ring(size), ring(size)],
  chain: (size) => [chain(size), chain(size)],
  bundle: (size) => [bundle(size), bundle(size)],
  'ring over star': (size) => [star(size), ring(size - 1)],
  'few on a ring': (size) => [ring(size), ring(10).map(([from, to]) => [(from * size) / 10, (to * size) / 10])],
} satisfies Record<string, (size: number) => [Edges, Edges]>;

export type ShapeName = keyof typeof LAYERS;
export const SHAPES = Object.keys(LAYERS) as ShapeName[];

/** A document of that shape without routes. `size` is a multiple of 10. */
export function shaped(shape: ShapeName, size: number): DocumentInput & { traffic: Demand[] } {
  const [fibers, links] = LAYERS[shape](size);
  const ends = ([from, to]: [number, number]): Omit<Demand, 'amount'> => ({ source: `s${from}`, target: `s${to}` });
  const sites = shape === 'bundle' ? 2 : size;
  const place = (at: number): { lon: number; lat: number } => ({
    lon: 10 * Math.cos((2 * Math.PI * at) / sites),
    lat: 10 * Math.sin((2 * Math.PI * at) / sites),
  });
  return {
    physical: {
      nodes: range(sites).map((at) => ({ id: `s${at}`, ...place(at) })),
      links: fibers.map((edge, at) => ({ id: `f${at}`, ...ends(edge), length: 10 + (at % 7), capacity: 100 })),
    },
    logical: { links: links.map((edge, at) => ({ id: `l${at}`, ...ends(edge), demand: 10 })) },
    traffic: links.map((edge) => ({ ...ends(edge), amount: 1 })),
  };
}
