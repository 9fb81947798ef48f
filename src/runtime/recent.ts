/** The values that were used last, up to a count and a total size. The newest stays whatever its size. */
export class Recent<Key, Value> {
  private readonly kept = new Map<Key, { value: Value; size: number }>();
  private size = 0;

  constructor(
    private readonly mostValues: number,
    private readonly mostSize: number,
  ) {}

  get(key: Key): Value | undefined {
    const entry = this.kept.get(key);
    if (!entry) return undefined;
    this.kept.delete(key);
    this.kept.set(key, entry);
    return entry.value;
  }

  set(key: Key, value: Value, size: number): Value {
    this.delete(key);
    for (const oldest of this.kept.keys()) {
      if (this.kept.size < this.mostValues && this.size + size <= this.mostSize) break;
      this.delete(oldest);
    }
    this.kept.set(key, { value, size });
    this.size += size;
    return value;
  }

  private delete(key: Key): void {
    this.size -= this.kept.get(key)?.size ?? 0;
    this.kept.delete(key);
  }
}

/** What was read from the texts that came more than once. To keep what never comes again would cost more than to read it. */
export class Repeated<Value> {
  private readonly seen: Recent<string, { value?: Value }>;

  constructor(
    mostTexts: number,
    private readonly mostLength: number,
  ) {
    this.seen = new Recent(mostTexts, mostLength);
  }

  /** Undefined for a text that is new, or too long to keep. */
  get(text: string, read: () => Value): Value | undefined {
    if (text.length > this.mostLength) return undefined;
    const known = this.seen.get(text);
    if (known) return (known.value ??= read());
    this.seen.set(text, {}, text.length);
    return undefined;
  }
}
