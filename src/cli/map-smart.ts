import type { Command } from 'commander';
import type { MapResult } from '../mapping/map.js';

export const withSmartFlags = (command: Command): Command => command;
export const smartLines: (result: MapResult) => string[] = () => [];
