import { readFileSync } from 'node:fs';
import type { DocumentInput, NetworkDocument } from '../network/document.js';
import { createNetwork, type Network } from '../network/network.js';

/** Where the other parts of a network come from. */
export interface LoadOptions {
  /** A file with the IP layer. */
  logical?: string;
  /** A file with risk groups. */
  riskGroups?: string;
  /** Receives each warning. */
  onWarning?: (message: string) => void;
}

export function readNetwork(file: string, options: LoadOptions = {}): Network {
  void options;
  return createNetwork(JSON.parse(readFileSync(file, 'utf8')) as DocumentInput);
}

export function loadNetwork(file: string, options: LoadOptions = {}): NetworkDocument {
  return readNetwork(file, options).document;
}
