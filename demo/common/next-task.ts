/** Lets the page draw and answer between two pieces of long work. */

/** By a message, since a timer takes at least 4 ms, and a whole second in a hidden tab. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}
