/**
 * Spreads a study, or one count of failures, over `crosslayer worker` processes. It needs a Redis server and the
 * packages `bullmq` and `ioredis`.
 *
 * @module crosslayer/queue
 */
export type { QueueAddress, SubmitOptions } from './options.js';
export { studyOnQueue, type QueueStudyOptions } from './study.js';
export { verifyOnQueue, type QueueVerifyOptions } from './verify.js';
export { startWorker, type QueueWorker, type WorkerOptions } from './worker.js';
