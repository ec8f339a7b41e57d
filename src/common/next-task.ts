/** Waits for a new task. It takes a message, because timers slow to one a second in a background tab, and tests fake them. */

let shared: MessageChannel | undefined;
const waiting: (() => void)[] = [];

export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const channel = shared ?? openChannel();
    if (!channel) return void setTimeout(resolve);
    const { port1, port2 } = channel;
    if ('unref' in port1) {
      // Node takes up to 1,000 messages of one port before any timer or I/O, so there each wait has a port of its own.
      (port1 as MessagePort).onmessage = (): void => {
        // Bun keeps the process running until both ports are closed.
        channel.port1.close();
        channel.port2.close();
        resolve();
      };
    } else {
      shared = channel;
      waiting.push(resolve);
      port1.onmessage = (): void => waiting.shift()?.();
    }
    port2.postMessage(null);
  });
}

/** Edge runtimes have no channels. That of Next.js has the constructor, which throws. */
function openChannel(): MessageChannel | null {
  try {
    return new MessageChannel();
  } catch {
    return null;
  }
}
