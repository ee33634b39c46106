import { BADGE_CLASS } from '../ui/badge/badge';
import { inSlices } from './slices';

/** Past this many mutations, one query of the whole page is cheaper than one for each. */
const HUGE_BATCH = 300;

interface Options {
  /** Returns whether the item was understood. */
  visit(item: Element): boolean;
  /** Called after any change to the page, also one that concerns no item. */
  onChange(): void;
  signal: AbortSignal;
}

/** Calls `visit` for every element that matches, and again whenever one is added or changes. Returns a rescan. */
export function observeItems(selector: string, attributes: string[], { visit, onChange, signal }: Options) {
  const waiting = new Set<Element>();
  /** What they lacked may lie outside them, in a part of the page that had not arrived. */
  const tooEarly = new Set<Element>();
  let isWorking = false;

  async function enqueue(items: Iterable<Element>) {
    onChange();
    for (const item of items) waiting.add(item);
    if (isWorking) return;
    isWorking = true;
    while (waiting.size) {
      await inSlices(waiting, (item) => {
        waiting.delete(item);
        if (item.isConnected && !visit(item) && document.readyState === 'loading') tooEarly.add(item);
      });
    }
    isWorking = false;
  }

  function* itemsIn(records: MutationRecord[]) {
    for (const { target, addedNodes } of records) {
      const owner = target instanceof Element && target.closest(selector);
      if (owner) yield owner;
      for (const node of addedNodes) {
        if (!(node instanceof Element)) continue;
        if (node.matches(selector)) yield node;
        yield* node.querySelectorAll(selector);
      }
    }
  }

  const isOurs = ({ target, addedNodes }: MutationRecord) =>
    [addedNodes[0], target, target.parentNode].some((node) => (node as Element | null)?.className === BADGE_CLASS);
  const rescan = () => enqueue(document.querySelectorAll(selector));
  const observer = new MutationObserver((all) => {
    const records: MutationRecord[] = [];
    for (const record of all) if (!isOurs(record) && records.push(record) > HUGE_BATCH) return rescan();
    return enqueue(itemsIn(records));
  });
  observer.observe(document, { childList: true, subtree: true, attributeFilter: attributes });
  const revisit = () => {
    enqueue([...tooEarly]);
    tooEarly.clear();
  };
  document.addEventListener('readystatechange', revisit, { once: true, signal });
  signal.addEventListener('abort', () => observer.disconnect());
  rescan();
  return rescan;
}
