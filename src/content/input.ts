// Listens on the window, from before the page's own scripts run, and so hears every event first.
import { ignoreSecondPresses, isComposing, isOnControl, originOf, relayKey, swallow } from '../ui/presses';
import { closePanel, isPanelEvent, isPanelOpen } from './dialog';
import { type Badge, badgeAtHand, badgeOfHost, badgeOfName, HOST } from './mount';
import { isInSight } from './sight';

interface Options {
  signal: AbortSignal;
  opensOnName(): boolean;
  /** Returns whether the moderator can see that it did something. */
  toggle(badge: Badge): boolean;
  /** Called once, when the pointer first reaches something that opens the panel. */
  rehearse(badge: Badge): void;
}

const closest = ({ target }: Event, selector: string) => (target instanceof Element ? target.closest(selector) : null);

const badgeOrName = (event: Event) => badgeOfHost(closest(event, HOST)) ?? badgeOfName(closest(event, 'a'));

/** A pointer's click with no modifier. Enter on the link, which has no `detail`, still follows it. */
const isPlain = (click: MouseEvent) =>
  click.detail > 0 && click.button === 0 && !(click.ctrlKey || click.metaKey || click.shiftKey || click.altKey);

/** Alt+N, by the key's place, since a Mac and other alphabets put something else on it. In a text box it may type. */
const isShortcut = (event: KeyboardEvent) =>
  event.code === 'KeyN' &&
  event.altKey &&
  !(event.ctrlKey || event.metaKey || event.shiftKey || originOf(event).matches(':read-write'));

export function listenForInput({ signal, opensOnName, toggle, rehearse }: Options) {
  const first = { capture: true, signal };
  let pressBeganInPanel = false;
  let pointerMovedLast = false;

  function onClick(event: MouseEvent) {
    const onBadge = badgeOfHost(closest(event, HOST));
    const onName = opensOnName() && isPlain(event) ? badgeOfName(closest(event, 'a')) : undefined;
    // The click on a name stays Reddit's unless both the badge and the panel can be seen.
    const isTaken = onName && isInSight(onName.host.querySelector('button')) && toggle(onName);
    if (onBadge) toggle(onBadge);
    if (onBadge || isTaken) swallow(event);
    else if (event.isTrusted && !pressBeganInPanel && !isPanelEvent(event)) closePanel(false);
  }

  /** To Reddit's shortcuts our shadow root is no text box, so they must hear nothing that is typed there. */
  function keepFromPage(event: KeyboardEvent) {
    const pressesBadge = (event.key === 'Enter' || event.key === ' ') && closest(event, HOST);
    if (isPanelEvent(event) || pressesBadge) event.stopImmediatePropagation();
  }

  function onKeyDown(event: KeyboardEvent) {
    keepFromPage(event);
    if (!event.isTrusted || isComposing(event)) return;
    if (isPanelEvent(event) && relayKey(event)) return;
    const badge = isShortcut(event) && !isPanelEvent(event) && badgeAtHand(pointerMovedLast);
    if (badge) {
      swallow(event);
      if (!event.repeat) toggle(badge);
    } else if (event.key === 'Escape' && isPanelOpen()) {
      swallow(event);
      closePanel();
    }
  }

  function onHover(event: Event) {
    const badge = badgeOrName(event);
    if (!badge?.view) return;
    removeEventListener('pointerover', onHover, first);
    rehearse(badge);
  }

  function onPointerDown(event: Event) {
    pressBeganInPanel = isPanelEvent(event);
  }

  function onMove({ type }: Event) {
    pointerMovedLast = type !== 'focusin';
  }

  for (const type of ['pointermove', 'wheel', 'focusin']) addEventListener(type, onMove, { ...first, passive: true });
  ignoreSecondPresses(window, (event) => (isPanelEvent(event) ? isOnControl(event) : badgeOrName(event)), signal);
  addEventListener('pointerover', onHover, first);
  addEventListener('pointerdown', onPointerDown, first);
  addEventListener('click', onClick, first);
  addEventListener('keydown', onKeyDown, first);
  addEventListener('keypress', keepFromPage, first);
  addEventListener('keyup', keepFromPage, first);
  // A page's own dialog would take the focus back.
  addEventListener('focusin', (event) => isPanelEvent(event) && event.stopImmediatePropagation(), first);
}
