// Holds the panel on a Reddit page: in the top layer, and in a shadow root against the page's styles.
import { render } from 'preact';
import type { View } from '../messages';
import type { Settings } from '../settings';
import baseCss from '../ui/base.css?inline';
import { Panel } from '../ui/panel/Panel';
import panelCss from '../ui/panel/panel.css?inline';
import type { Subject } from '../ui/panel/UserNotes';
import { isInSight, PANEL_CLASS } from './sight';

export interface Opening extends Subject {
  settings: Settings;
  initial?: View;
  /** The panel opens beside this, and gives the focus back to it. */
  opener: HTMLElement | null;
  /** Checked as the page changes; the panel closes once it is false. */
  isCurrent(): boolean;
  onCard?(): void;
}

const WIDTH = 440;
const MARGIN = 8;
const FOCUSABLE = 'a[href], button:enabled, textarea, select, summary, input:not([type=radio]:not(:checked))';

let current: { host: HTMLElement; dialog: HTMLDialogElement; opening: Opening } | undefined;

function place({ style }: HTMLElement, opener: Element | null) {
  const { clientWidth } = document.documentElement;
  const beside = opener?.getBoundingClientRect() ?? new DOMRect((clientWidth - WIDTH) / 2, 80);
  const fitsBeside = beside.right + WIDTH + 2 * MARGIN < clientWidth;
  const left = fitsBeside ? beside.right + MARGIN : Math.min(beside.left, clientWidth - WIDTH - MARGIN);
  const top = Math.max(MARGIN, Math.round(fitsBeside ? beside.top - 2 * MARGIN : beside.bottom + MARGIN));
  style.margin = '0';
  style.inset = `${top}px auto auto ${Math.max(MARGIN, left)}px`;
  style.maxHeight = `calc(100vh - ${2 * MARGIN}px)`;
  // The percentage is of its own height, so it slides up as it grows.
  style.translate = `0 min(0px, 100vh - ${top + MARGIN}px - 100%)`;
}

const placeAgain = () => current && place(current.dialog, current.opening.opener);

function keepTabInside(dialog: HTMLElement, event: KeyboardEvent) {
  const stops = [...dialog.querySelectorAll<HTMLElement>(FOCUSABLE)];
  if (event.shiftKey) stops.reverse();
  if (event.target !== stops.at(-1)) return;
  event.preventDefault();
  stops[0]?.focus();
}

export const isPanelEvent = (event: Event) => current !== undefined && event.target === current.host;
export const isPanelOpenFor = (opener: Element | null) => current !== undefined && current.opening.opener === opener;
export const isPanelOpen = () => current !== undefined;

export function closePanel(returnsFocus = true) {
  if (!current) return;
  const { host, dialog, opening } = current;
  current = undefined;
  removeEventListener('resize', placeAgain);
  render(null, dialog);
  host.remove();
  if (returnsFocus) opening.opener?.focus({ preventScroll: true });
}

export function closePanelIfOutdated() {
  if (current && !current.opening.isCurrent()) closePanel(false);
}

function createDialog(opener: Element | null) {
  const dialog = Object.assign(document.createElement('dialog'), { popover: 'manual', tabIndex: -1 });
  const host = Object.assign(document.createElement('div'), { className: PANEL_CLASS });
  const style = Object.assign(document.createElement('style'), { textContent: baseCss + panelCss });
  host.attachShadow({ mode: 'open' }).append(style, dialog);
  place(dialog, opener);
  document.body.append(host);
  return { host, dialog };
}

/**
 * Lays a panel out and drops it before it is painted or its effects run, so that the real one finds code and fonts
 * ready. Returns whether it could have been seen.
 */
export function rehearsePanel(props: Omit<Opening, 'opener' | 'isCurrent'>) {
  const { host, dialog } = createDialog(null);
  // Inert, or it would take the focus.
  dialog.inert = true;
  dialog.showPopover();
  render(<Panel {...props} />, dialog);
  dialog.inert = false;
  const isVisible = isInSight(dialog);
  render(null, dialog);
  host.remove();
  return isVisible;
}

/** Returns whether it can be seen. One that cannot is closed again, or it would swallow what is typed. */
export function openPanel(opening: Opening) {
  closePanel(false);
  const { opener, isCurrent: _, ...props } = opening;
  const { host, dialog } = createDialog(opener);
  dialog.setAttribute('aria-label', `Usernotes for u/${opening.user}`);
  dialog.addEventListener('keydown', (event) => {
    if (event.key === 'Tab') keepTabInside(dialog, event);
    event.stopPropagation();
  });
  dialog.showPopover();
  current = { host, dialog, opening };
  render(<Panel {...props} onClose={() => current?.host === host && closePanel()} />, dialog);
  addEventListener('resize', placeAgain);
  if (!isInSight(dialog)) closePanel();
  return isPanelOpen();
}
