import { createRequire } from 'node:module';
import type { PackedLists } from '../../base/lists.js';
import { packageFile } from '../../base/package-file.js';
import type { FailureModel, Scan, ScanResult } from '../failures.js';
import type { InstructionSet, Kernel } from '../kernel.js';
import type { KernelRouting, RoutingProblem } from '../routing.js';
import type { KernelTraffic } from '../traffic.js';
import { nativeGraph, type GraphAddon } from './graph.js';

/** What native/binding exports. */
export interface Addon extends GraphAddon {
  /** Those that this machine can run, best first. */
  instructionSets(): InstructionSet[];
  fatalAmong(simd: InstructionSet, model: FailureModel, scenarios: PackedLists): Uint8Array;
  pivotalAmong(simd: InstructionSet, model: FailureModel, link: number, prefixes: PackedLists): Int32Array;
  scan(simd: InstructionSet, model: FailureModel, scan: Scan): ScanResult | undefined;
  Routing: new (problem: RoutingProblem) => KernelRouting;
  Traffic: new (simd: InstructionSet, ...given: Parameters<Kernel['traffic']>) => KernelTraffic;
}

/** Throws where the addon is missing or was built for another system. */
export function loadAddon(): Addon {
  const file = packageFile('prebuilds', `${process.platform}-${process.arch}`, 'crosslayer.node');
  return createRequire(import.meta.url)(file) as Addon;
}

export function nativeKernel(addon: Addon, simd = addon.instructionSets()[0]): Kernel {
  return {
    name: 'native',
    simd,
    graph: (graph, costs) => nativeGraph(addon, graph, costs),
    routing: (problem) => new addon.Routing(problem),
    traffic: (logical, metrics, demands) => new addon.Traffic(simd, logical, metrics, demands),
    fatalAmong: (model, scenarios) => addon.fatalAmong(simd, model, scenarios),
    pivotalAmong: (model, link, prefixes) => addon.pivotalAmong(simd, model, link, prefixes),
    scan: (model, scan) => addon.scan(simd, model, scan),
  };
}
