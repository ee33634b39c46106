// What a hurried hand does by accident, stopped once for every form on our pages.
import { ignoreSecondPresses, originOf } from '../ui/presses';

/** Inside `data-repeats`, as in a pager, a quick second press is meant. */
const isOnSinglePressButton = (event: Event) => originOf(event).closest?.('button:not([data-repeats] *)');

/** The wheel changes a number field only while that has the focus. */
function leaveNumberField({ target }: WheelEvent) {
  if (target instanceof HTMLInputElement && target.type === 'number') target.blur();
}

/** For as long as the page lives. */
export function ignoreAccidents() {
  ignoreSecondPresses(window, isOnSinglePressButton, new AbortController().signal);
  addEventListener('wheel', leaveNumberField, { capture: true, passive: true });
}
