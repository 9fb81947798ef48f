import type { RunOptions } from '../base/run.js';
import type { StudyOptions } from '../study/options.js';
import { runStudyTask, type StudyRun } from '../study/task.js';
import { studyTasks, type StudyTask } from '../study/tasks.js';

// Each worker plans the study for itself, so the caller's thread handles nothing but the tasks' numbers.
const plans = new WeakMap<StudyOptions, StudyTask[]>();

function planOf(study: StudyOptions): StudyTask[] {
  const plan = plans.get(study) ?? studyTasks(study);
  plans.set(study, plan);
  return plan;
}

export function countStudyTasks(study: StudyOptions): number {
  return planOf(study).length;
}

export function runStudyTaskAt(
  study: StudyOptions,
  { at, ...limits }: RunOptions & { at: number },
): StudyRun | undefined {
  return runStudyTask(planOf(study)[at], limits);
}
