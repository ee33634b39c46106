// Holds the panel on a Reddit page: in the top layer, and in a shadow root against the page's styles.
import { render } from 'preact';
import type { View } from '../messages';
import type { Settings } from '../settings';
import baseCss from '../ui/base.css?inline';
import { Panel } from '../ui/panel/Panel';
import panelCss from '../ui/panel/panel.css?inline';
import type { Subject } from '../ui/panel/subject';
import { place } from './placing';
import { isInSight, isPainted, PANEL_CLASS } from './sight';

export interface Opening extends Subject {
  settings: Settings;
  initial?: View;
  /** The panel opens beside this, and gives the focus back to it. */
  opener: HTMLElement | null;
  /** Checked as the page changes; the panel closes once it is false. */
  isCurrent(): boolean;
  onCard?(): void;
}

const FOCUSABLE = 'a[href], button:enabled, textarea, select, summary, input:not([type=radio]:not(:checked))';

let current: { host: HTMLElement; dialog: HTMLDialogElement; opening: Opening } | undefined;

const placeAgain = () => current && place(current.dialog, current.opening.opener, current.opening.item?.element);

function keepTabInside(dialog: HTMLElement, event: KeyboardEvent) {
  const stops = [...dialog.querySelectorAll<HTMLElement>(FOCUSABLE)].filter(isPainted);
  if (event.shiftKey) stops.reverse();
  if (event.target !== stops.at(-1)) return;
  event.preventDefault();
  stops[0]?.focus();
}

export const isPanelEvent = (event: Event) => current !== undefined && event.composedPath().includes(current.host);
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

/** The page's own modal dialog that shows this node, also through a slot. Everything outside it is inert. */
function modalAround(node: Node | null): Element | null {
  if (!node) return null;
  if (node instanceof Element && node.matches(':modal, [aria-modal=true]')) return node;
  return modalAround((node as Element).assignedSlot ?? node.parentNode ?? (node as ShadowRoot).host);
}

function createDialog(opener: Element | null, text?: Element) {
  const dialog = Object.assign(document.createElement('dialog'), { popover: 'manual', tabIndex: -1, dir: 'ltr' });
  const host = Object.assign(document.createElement('div'), { className: PANEL_CLASS });
  const style = Object.assign(document.createElement('style'), { textContent: baseCss + panelCss });
  host.attachShadow({ mode: 'open' }).append(style, dialog);
  place(dialog, opener, text);
  (modalAround(opener ?? document.activeElement) ?? document.body).append(host);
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
export function openPanel(opening: Opening): boolean {
  closePanel(false);
  const { opener, isCurrent: _, ...props } = opening;
  const { host, dialog } = createDialog(opener, opening.item?.element);
  dialog.setAttribute('aria-label', `Usernotes for u/${opening.user}`);
  dialog.addEventListener('keydown', (event) => {
    if (event.key === 'Tab') keepTabInside(dialog, event);
  });
  dialog.showPopover();
  current = { host, dialog, opening };
  const onClose = () => current?.host === host && closePanel();
  let { subreddit } = opening;
  const onSubreddit = (picked: string) => {
    subreddit = picked;
  };
  // The comment that was beside the first user is not the other's.
  const onUser = (user: string) =>
    openPanel({ ...opening, user, subreddit, link: null, item: null, initial: undefined, onCard: undefined });
  render(<Panel {...props} {...{ onClose, onUser, onSubreddit }} />, dialog);
  addEventListener('resize', placeAgain);
  if (!isInSight(dialog)) closePanel();
  return isPanelOpen();
}
