/** Waits for a new task. It takes a message, because timers slow to one a second in a background tab. */

let channel: MessageChannel | undefined;
const waiting: (() => void)[] = [];

export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    channel ??= new MessageChannel();
    waiting.push(resolve);
    channel.port1.onmessage = wakeFirst;
    channel.port2.postMessage(null);
  });
}

function wakeFirst(): void {
  waiting.shift()?.();
  // A port with a listener would keep Node running.
  if (channel && waiting.length === 0) channel.port1.onmessage = null;
}
