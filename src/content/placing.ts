// Where on the screen the panel goes.

/** As in panel.css. */
const WIDTH = 480;
const MARGIN = 8;
/** Of a panel with a few notes and no ban. */
const USUAL_HEIGHT = 380;

/** The box around an element's words, which is often much narrower than the element. */
function boxOfWords(element: Element) {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  const range = new Range();
  let right = 0;
  while (walker.nextNode()) {
    range.selectNode(walker.currentNode);
    right = Math.max(right, range.getBoundingClientRect().right);
  }
  const { left, bottom } = element.getBoundingClientRect();
  return { left, right, bottom };
}

/** The first place that has room: beside the text, below it, above the opener; else over the text. */
function cornerFor(opener: DOMRect, text: Pick<DOMRect, 'left' | 'right' | 'bottom'>, width: number) {
  const level = opener.top - 2 * MARGIN;
  const right = Math.max(opener.right, text.right) + MARGIN;
  const below = Math.max(opener.bottom, text.bottom) + MARGIN;
  if (right + WIDTH + MARGIN <= width) return { left: right, top: level };
  if (text.left >= WIDTH + 2 * MARGIN) return { left: text.left - WIDTH - MARGIN, top: level };
  // At the window's edge it covers only the ends of the lines, should it grow.
  const left = width - WIDTH - MARGIN;
  if (below + USUAL_HEIGHT < innerHeight) return { left, top: below };
  return { left, top: opener.top > USUAL_HEIGHT ? opener.top - USUAL_HEIGHT : level };
}

/** Puts the panel near its opener, and clear of `text` where there is room. */
export function place({ style }: HTMLElement, opener: Element | null, text?: Element) {
  const { clientWidth } = document.documentElement;
  const beside = opener?.getBoundingClientRect() ?? new DOMRect((clientWidth - WIDTH) / 2, 80);
  const { left, top } = cornerFor(beside, text ? boxOfWords(text) : beside, clientWidth);
  const y = Math.max(MARGIN, Math.round(top));
  style.margin = '0';
  style.inset = `${y}px auto auto ${Math.max(MARGIN, Math.round(left))}px`;
  style.maxHeight = `calc(100dvh - ${2 * MARGIN}px)`;
  // The percentage is of its own height, so it slides up as it grows.
  style.translate = `0 min(0px, 100dvh - ${y + MARGIN}px - 100%)`;
}
