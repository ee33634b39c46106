// Tells what a moderator pressed from what only looks like a press.

const DOUBLE_ENTER_MS = 400;

/** The element that an event began at, also inside a shadow root. */
export const originOf = (event: Event) => event.composedPath()[0] as HTMLElement;

/** The second click of a double click is no press: by then another button may be under the pointer. */
export const isFirstPress = (click: MouseEvent) => click.detail < 2;

export function swallow(event: Event) {
  event.preventDefault();
  event.stopImmediatePropagation();
}

export const isOnControl = (event: Event) => originOf(event).closest?.('button, summary, .check, .chip, [role=option]');

/**
 * A press moves things and the focus, so the second half of a double click or a double Enter would reach something
 * else. After a press that `isOurs` picks, it reaches nothing.
 */
export function ignoreSecondPresses(root: EventTarget, isOurs: (event: Event) => unknown, signal: AbortSignal) {
  let followsOurClick = false;
  let enterEndsAt = 0;

  function onMouse(event: MouseEvent) {
    enterEndsAt = 0;
    if (event.type === 'mousedown' && isFirstPress(event)) followsOurClick = Boolean(isOurs(event));
    else if (followsOurClick && !isFirstPress(event)) swallow(event);
  }

  function onKey(event: KeyboardEvent) {
    if (event.key !== 'Enter') enterEndsAt = 0;
    else if (event.timeStamp < enterEndsAt || (event.repeat && enterEndsAt)) swallow(event);
    else enterEndsAt = originOf(event).matches('button') && isOurs(event) ? event.timeStamp + DOUBLE_ENTER_MS : 0;
  }

  const first = { capture: true, signal };
  root.addEventListener('mousedown', onMouse as EventListener, first);
  // Enter on a button makes a click too, which has no `detail`.
  root.addEventListener('click', (click) => (click as MouseEvent).detail && onMouse(click as MouseEvent), first);
  root.addEventListener('keydown', onKey as EventListener, first);
}

let relayed: Event | undefined;

/** Whether a person pressed the key, rather than a page's script. */
export const isRealKey = (event: Event) => event.isTrusted || event === relayed;

/** An input method ends its composition with such a key, which is not meant for us. */
export const isComposing = (event: KeyboardEvent) => event.isComposing || event.keyCode === 229;

/**
 * Hands a real key, which has been stopped before the page could hear it, to the panel as a copy that stays inside its
 * shadow root. Returns whether the panel used it.
 */
export function relayKey(event: KeyboardEvent) {
  const { key, altKey, shiftKey, repeat } = event;
  // In Firefox, a copy that is a KeyboardEvent never reaches the panel's listeners.
  const copy = new Event('keydown', { bubbles: true, cancelable: true });
  relayed = Object.assign(copy, { key, altKey, shiftKey, repeat });
  const isUsed = !originOf(event).dispatchEvent(relayed);
  relayed = undefined;
  if (isUsed) event.preventDefault();
  return isUsed;
}
