// The report's page has no addon. It routes traffic with the fallback, and so finds the very loads that simulate does.
export { Traffic as PageTrafficKernel } from './fallback/traffic.js';
