export { checkProtectionTrees, type TreeCheck } from './check.js';
export { protectionTreesSync, type TreeOptions, type TreeResult } from './trees.js';
