import { createRequire } from 'node:module';
import { packageFile } from '../../base/package-file.js';
import type { Kernel } from '../kernel.js';
import { nativeGraph, type GraphAddon } from './graph.js';

export type Addon = GraphAddon;

/** Throws where the addon is missing or was built for another system. */
export function loadAddon(): Addon {
  const file = packageFile('prebuilds', `${process.platform}-${process.arch}`, 'crosslayer.node');
  return createRequire(import.meta.url)(file) as Addon;
}

export function nativeKernel(addon: Addon): Kernel {
  return { name: 'native', graph: (graph, costs) => nativeGraph(addon, graph, costs) };
}
