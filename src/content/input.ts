// Listens on the window, from before the page's own scripts run, and so hears every event first.
import { closePanel, isPanelEvent, isPanelOpen } from './dialog';
import { type Badge, badgeOfHost, badgeOfName, HOST } from './mount';

interface Options {
  signal: AbortSignal;
  opensOnName(): boolean;
  toggle(badge: Badge): void;
  /** Called once, when the pointer first reaches something that opens the panel. */
  rehearse(badge: Badge): void;
}

const closest = ({ target }: Event, selector: string) => (target instanceof Element ? target.closest(selector) : null);

/** A pointer's click with no modifier. Enter on the link, which has no `detail`, still follows it. */
const isPlain = (click: MouseEvent) =>
  click.detail > 0 && click.button === 0 && !(click.ctrlKey || click.metaKey || click.shiftKey || click.altKey);

export function listenForInput({ signal, opensOnName, toggle, rehearse }: Options) {
  const first = { capture: true, signal };

  function onClick(event: MouseEvent) {
    const onName = opensOnName() && isPlain(event) ? badgeOfName(closest(event, 'a')) : undefined;
    const badge = badgeOfHost(closest(event, HOST)) ?? onName;
    if (badge?.view) {
      event.preventDefault();
      event.stopImmediatePropagation();
      toggle(badge);
    } else if (event.isTrusted && !isPanelEvent(event)) closePanel(false);
  }

  function onKey(event: KeyboardEvent) {
    const isDown = event.type === 'keydown';
    if (isDown && event.key === 'Escape' && !event.isComposing && isPanelOpen()) {
      event.stopImmediatePropagation();
      return closePanel();
    }
    // To Reddit's shortcuts our shadow root is no text box. The two keys that the panel handles stop there.
    const isTyping = isPanelEvent(event) && !(isDown && (event.key === 'Enter' || event.key === 'Tab'));
    const pressesBadge = (event.key === 'Enter' || event.key === ' ') && closest(event, HOST);
    if (isTyping || pressesBadge) event.stopImmediatePropagation();
  }

  function onHover(event: Event) {
    const badge = badgeOfHost(closest(event, HOST)) ?? badgeOfName(closest(event, 'a'));
    if (!badge?.view) return;
    removeEventListener('pointerover', onHover, first);
    rehearse(badge);
  }

  addEventListener('pointerover', onHover, first);
  addEventListener('click', onClick, first);
  for (const type of ['keydown', 'keypress', 'keyup'] as const) addEventListener(type, onKey, first);
}
