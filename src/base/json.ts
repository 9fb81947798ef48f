/** JSON text in which a `bigint` is a decimal string, as the commands print it. */
export function toJson(value: unknown): string {
  return `${JSON.stringify(value, (_key, item: unknown) => (typeof item === 'bigint' ? String(item) : item), 2)}\n`;
}
