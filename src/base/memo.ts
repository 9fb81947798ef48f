/** Returns the object that it is given, so that a subclass adds its private fields to that object. */
const Host = function (host: object): object {
  return host;
} as unknown as new (host: object) => object;

/** A value for each of some objects, which lives as long as its object and is not copied with it. */
export interface Memo<Key extends object, Value> {
  get(key: Key): Value | undefined;
  /** Returns the value. */
  set(key: Key, value: Value): Value;
}

/**
 * Keeps each value in a private field of its key. A WeakMap would carry every value through V8's quick collections, and
 * so move all that a short call has built to the old heap.
 */
export function memo<Key extends object, Value>(): Memo<Key, Value> {
  return class Field extends Host {
    #value?: Value;

    static get(key: object): Value | undefined {
      return #value in key ? key.#value : undefined;
    }

    static set(key: object, value: Value): Value {
      return ((#value in key ? key : new Field(key)).#value = value);
    }
  };
}
