import { createRequire } from 'node:module';
import { bundledError, isBundled } from './package-file.js';

/** Loads a CommonJS dependency on first use, from synchronous code, so that runs that never need it start faster. */
export function lazyRequire<Module>(name: string): () => Module {
  let loaded: Module | undefined;
  return () => {
    try {
      return (loaded ??= createRequire(import.meta.url)(name) as Module);
    } catch (error) {
      throw isBundled() ? bundledError(error) : error;
    }
  };
}
