/** Keeps the thread answering through long work that neither waits for input nor gives any output. */
import { nextTask } from '../../common/next-task.ts';

const LONGEST_STRETCH_MILLISECONDS = 50;

/** One clock for all parses, because they share the thread. */
let gaveWayAt = 0;

/** Every loop over input awaits this. It lets a task pass now and then, and otherwise costs a look at the clock. */
export async function giveWay(): Promise<void> {
  const now = performance.now();
  if (now - gaveWayAt < LONGEST_STRETCH_MILLISECONDS) return;
  gaveWayAt = now;
  await nextTask();
}
