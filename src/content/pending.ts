// A badge's width is unknown until its notes arrive. What follows it on the line waits that moment unseen, so that it
// appears in its place instead of jumping there. A CSS animation could end the wait, but a thousand of them are slow.
import { nextTask } from './slices';

const LONGEST_WAIT_MS = 600;
/** On the badge's parent. Without it, the rule in page.css has the browser search the siblings of every element. */
const WAITING_LINE = 'data-sidenote-waiting';

const unpainted: Element[] = [];

export async function markPending(host: Element, isInView: boolean) {
  host.setAttribute('pending', '');
  if (!isInView || !host.parentElement) return;
  host.parentElement.setAttribute(WAITING_LINE, '');
  if (unpainted.push(host.parentElement) > 1) return;
  await new Promise((resume) => requestAnimationFrame(resume)).then(nextTask);
  const lines = unpainted.splice(0);
  setTimeout(() => {
    for (const line of lines) line.removeAttribute(WAITING_LINE);
  }, LONGEST_WAIT_MS);
}
