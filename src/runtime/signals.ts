const watched = new WeakMap<AbortSignal, { listeners: Set<() => void>; notify: () => void }>();

/**
 * Calls `listener` when the signal is aborted, until the returned function is called. Thousands of calls may share a
 * signal, which would warn of a leak past ten listeners, so it gets only one.
 */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (!signal) return () => {};
  const { listeners, notify } = watched.get(signal) ?? watch(signal);
  listeners.add(listener);
  return () => {
    if (!listeners.delete(listener) || listeners.size > 0) return;
    signal.removeEventListener('abort', notify);
    watched.delete(signal);
  };
}

function watch(signal: AbortSignal): { listeners: Set<() => void>; notify: () => void } {
  const listeners = new Set<() => void>();
  const entry = { listeners, notify: () => listeners.forEach((listener) => listener()) };
  signal.addEventListener('abort', entry.notify);
  watched.set(signal, entry);
  return entry;
}
