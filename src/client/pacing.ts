/** Keeps the calling thread's tasks short, so that the page can paint and take input during a parse. */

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

/** Waits for a new task. It takes a message, because timers slow to one a second in a background tab. */
export function pause(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      // An open port would keep Node running.
      port1.close();
      noteNewTask();
      resolve();
    };
    port2.postMessage(null);
  });
}
