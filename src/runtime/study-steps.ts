import type { RunOptions } from '../base/run.js';
import type { WarningOptions } from '../base/warnings.js';
import type { StudyOptions } from '../study/options.js';
import { runStudyTask, type StudyRun } from '../study/task.js';
import { studyTasks, type StudyTask } from '../study/tasks.js';

// Each worker plans the study for itself, so the caller's thread handles nothing but the tasks' numbers.
const plans = new WeakMap<StudyOptions, StudyTask[]>();

function planOf(study: StudyOptions, warnings: WarningOptions = {}): StudyTask[] {
  const plan = plans.get(study) ?? studyTasks({ ...study, ...warnings });
  plans.set(study, plan);
  return plan;
}

export function countStudyTasks(study: StudyOptions, warnings: WarningOptions = {}): number {
  return planOf(study, warnings).length;
}

export function runStudyTaskAt(
  study: StudyOptions,
  { at, ...limits }: RunOptions & { at: number },
): StudyRun | undefined {
  return runStudyTask(planOf(study)[at], limits);
}
