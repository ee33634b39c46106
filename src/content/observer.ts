// Finds the items of a page as they come. Those in view go first; on a long thread the rest wait for idle time.
import { badgeOfHost } from './mount';
import { inIdleTime, inSlices, nextTask } from './slices';

/** Past this many mutations, one query of the whole page is cheaper than one for each. */
const HUGE_BATCH = 300;
/** More than a screen holds, counting each link to a profile. So few are visited without asking where they are. */
const SCREENFUL = 80;
/** A page that is slower than this to arrive is watched like any other. */
const LONGEST_LOAD_MS = 4000;

interface Options {
  selector: string;
  /** Those whose change makes an item another. */
  attributes: string[];
  visit(item: Element, isInView: boolean): void;
  /** Called after any change to the page, also one that concerns no item. */
  onChange(): void;
  signal: AbortSignal;
}

function isNearView(item: Element) {
  const { top, bottom, height } = item.getBoundingClientRect();
  return height > 0 && bottom > -innerHeight / 2 && top < 1.5 * innerHeight;
}

const isOurs = ({ target, addedNodes }: MutationRecord) =>
  badgeOfHost(addedNodes[0]) || badgeOfHost(target) || badgeOfHost(target.parentNode);

function* itemsIn({ target, addedNodes }: MutationRecord, selector: string) {
  const owner = target instanceof Element && target.closest(selector);
  if (owner) yield owner;
  for (const node of addedNodes) {
    if (!(node instanceof Element)) continue;
    if (node.matches(selector)) yield node;
    yield* node.querySelectorAll(selector);
  }
}

/** Calls `visit` for every element that matches, and again whenever one is added or changes. */
export function observeItems({ selector, attributes, visit, onChange, signal }: Options) {
  const outOfView = new Set<Element>();
  let idleWork: Promise<void> | undefined;

  function take(item: Element, isInView: boolean) {
    outOfView.delete(item);
    if (item.isConnected) visit(item, isInView);
  }

  async function workThroughTheRest() {
    while (outOfView.size) await inIdleTime(outOfView, (item) => take(item, false));
    idleWork = undefined;
  }

  function enqueue(items: Element[]) {
    onChange();
    const isMany = items.length > SCREENFUL;
    if (isMany) {
      for (const item of items) outOfView.add(item);
      idleWork ??= workThroughTheRest();
    }
    inSlices(isMany ? items.filter(isNearView) : items, (item) => take(item, true));
  }

  const allItems = () => [...document.querySelectorAll(selector)];
  const rescan = () => enqueue(allItems());

  const afterLoad = new MutationObserver((all) => {
    const records = all.filter((record) => !isOurs(record));
    if (records.length > HUGE_BATCH) rescan();
    else enqueue([...new Set(records.flatMap((record) => [...itemsIn(record, selector)]))]);
  });

  // Watching the parser build a long thread would hold it up, so this stops at the first screenful.
  const duringLoad = new MutationObserver(() => {
    const items = allItems();
    if (items.length >= SCREENFUL) duringLoad.disconnect();
    for (const item of items.slice(0, SCREENFUL)) take(item, true);
    duringLoad.takeRecords();
  });

  /** Visits the first items again too, since what one lacked may have arrived after it. */
  function watchEverything() {
    duringLoad.disconnect();
    if (signal.aborted) return;
    afterLoad.observe(document, { childList: true, subtree: true, attributeFilter: attributes });
    rescan();
  }

  async function start() {
    if (document.readyState === 'loading') {
      duringLoad.observe(document, { childList: true, subtree: true });
      await new Promise((resume) => {
        document.addEventListener('DOMContentLoaded', resume);
        setTimeout(resume, LONGEST_LOAD_MS);
      });
      await nextTask();
    }
    if (document.readyState === 'loading') document.addEventListener('DOMContentLoaded', rescan, { signal });
    watchEverything();
  }

  signal.addEventListener('abort', () => afterLoad.disconnect());
  const started = start();
  return {
    /** While the page loads, that is about to happen anyway. */
    rescan: () => started.then(rescan),
    /** Resolves once the page has loaded and every item so far has been visited. */
    whenDone: () => started.then(() => idleWork),
  };
}
