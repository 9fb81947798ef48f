export type { ChannelCheck, ChannelViolation } from '../analysis/channels.js';
export type { LinkChannelKeys } from '../network/lightpaths.js';
export { assignSync } from './assign.js';
export { channelsToCsv } from './csv.js';
export type * from './result.js';
