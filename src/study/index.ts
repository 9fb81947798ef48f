export type { StudyCell, StudyMean } from './aggregate.js';
export { studyToCsv } from './csv.js';
export type { StudyAlgorithm, StudyOptions, StudyTable } from './options.js';
export { studySync, type Study } from './study.js';
export type { StudyRun } from './task.js';
