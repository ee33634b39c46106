const SLICE_MS = 10;
/** Each slice is followed by a layout of the whole page, so those that nobody waits for are fewer and longer. */
const IDLE_SLICE_MS = 30;
/** A page that is never idle still gets its badges. */
const LONGEST_IDLE_WAIT_MS = 200;

/** Unlike a timer, a message is not slowed down in a background tab. */
export function nextTask() {
  return new Promise((resume) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resume(port1.close());
    port2.postMessage(null);
  });
}

export const whenIdle = () => new Promise((resume) => requestIdleCallback(resume, { timeout: LONGEST_IDLE_WAIT_MS }));

/** Starts at once, and lets the page breathe whenever the work runs long. */
export async function inSlices<T>(items: Iterable<T>, work: (item: T) => void, length = SLICE_MS, pause = nextTask) {
  let deadline = performance.now() + length;
  for (const item of items) {
    work(item);
    if (performance.now() < deadline) continue;
    await pause();
    deadline = performance.now() + length;
  }
}

export async function inIdleTime<T>(items: Iterable<T>, work: (item: T) => void) {
  await whenIdle();
  await inSlices(items, work, IDLE_SLICE_MS, whenIdle);
}
