import { optionError } from './options.js';
import { isObject } from './values.js';

/** Where the warnings about a document go. */
export interface WarningOptions {
  /**
   * Receives each warning about a plain document, such as a misspelt key. Default: `process.emitWarning`, for those
   * that the document has not had yet. A `Network` had its warnings when it was made, and keeps them in `warnings`.
   */
  onWarning?: (message: string) => void;
}

/** The warnings that each document has had, by its plant, which a shallow copy shares. */
const told = new WeakMap<object, readonly string[]>();
let muted = false;

export function emitWarning(message: string): void {
  process.emitWarning(message, 'CrosslayerWarning');
}

/** For our own worker threads, whose callers have had the warnings or ask for them with `onWarning`. */
export function muteDefaultWarnings(): void {
  muted = true;
}

function plantOf(document: unknown): object | undefined {
  return isObject(document) && isObject(document.physical) ? document.physical : undefined;
}

/** The warnings that a document has had. */
export function toldOf(document: unknown): readonly string[] {
  const plant = plantOf(document);
  return (plant && told.get(plant)) ?? [];
}

export function wasWarned(document: unknown, message: string): boolean {
  // A reader puts the file's name first.
  return toldOf(document).some((earlier) => earlier.endsWith(message));
}

/** Notes that these warnings need not be given again for the document, and returns it. */
export function markWarned<Document>(document: Document, messages: readonly string[]): Document {
  const plant = messages.length > 0 && plantOf(document);
  if (plant) told.set(plant, [...new Set([...toldOf(document), ...messages])]);
  return document;
}

/** The function that takes the warnings about a document. */
export function warnerFor(document: unknown, options: WarningOptions): (message: string) => void {
  const { onWarning } = options;
  if (onWarning !== undefined && typeof onWarning !== 'function')
    throw optionError('onWarning', 'a function', onWarning);
  return (message) => {
    const known = wasWarned(document, message);
    markWarned(document, [message]);
    if (onWarning) return onWarning.call(options, message);
    if (!known && !muted) emitWarning(message);
  };
}
