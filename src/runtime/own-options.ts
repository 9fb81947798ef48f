/**
 * A copy that also holds what the options inherit, such as defaults behind `Object.create` or a class's getters. The
 * synchronous functions read those, and a plain copy would drop them without a word.
 */
export function ownOptions<Options>(options: Options): Options {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) return options;
  const copy = { ...options } as Record<string, unknown>;
  for (
    let parent = Reflect.getPrototypeOf(options);
    parent && parent !== Object.prototype;
    parent = Reflect.getPrototypeOf(parent)
  ) {
    for (const name of Object.getOwnPropertyNames(parent)) {
      if (Object.hasOwn(copy, name) || name === '__proto__') continue;
      const value: unknown = Reflect.get(options, name);
      if (typeof value !== 'function') copy[name] = value;
      else if (/^on[A-Z]/.test(name)) copy[name] = value.bind(options);
    }
  }
  return copy as Options;
}
