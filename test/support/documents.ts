/** A document from text such as `('A-B B-C:5 C-A', 'A-B A-B')`. Fibers are f0, f1 ... and links l0, l1 ... */
export function sketch(fibers: string, links: string) {
  const edges = (text: string, prefix: string) =>
    text
      .split(' ')
      .filter(Boolean)
      .map((edge, at) => {
        const [source, target, length] = edge.split(/[-:]/);
        return { id: `${prefix}${at}`, source, target, ...(length && { length: Number(length) }) };
      });
  const physical = edges(fibers, 'f');
  const sites = new Set(physical.flatMap(({ source, target }) => [source, target]));
  return {
    physical: { nodes: [...sites].map((id) => ({ id })), links: physical },
    logical: { links: edges(links, 'l') },
  };
}
