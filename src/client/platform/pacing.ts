/** Keeps the calling thread's tasks short, so that the page can paint and take input during a parse. */
import { nextTask } from '../../common/next-task.ts';

const LONGEST_RUN_MS = 4;

/** One clock for all parses, because they share the thread. */
let taskStart = 0;

/** A message from a worker starts a task of its own, so the work that follows it needs no pause first. */
export function noteNewTask(): void {
  taskStart = performance.now();
}

export function isPauseDue(): boolean {
  return performance.now() - taskStart > LONGEST_RUN_MS;
}

export function pause(): Promise<void> {
  return nextTask().then(noteNewTask);
}
