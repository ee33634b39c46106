// What a hurried hand does by accident, stopped once for every form on our pages.

function ignore(event: Event) {
  event.preventDefault();
  event.stopPropagation();
}

/**
 * A button often gives way to another, or closes a dialog, so the rest of a double click would press whatever is there
 * now. Inside `data-repeats`, as in a pager, pressing the same button again still counts.
 */
function ignoreSecondClicks() {
  let pressed: Element | null = null;
  function check(event: MouseEvent) {
    const button = (event.target as Element).closest('button');
    if (event.detail <= 1) pressed = button;
    else if (pressed && !(button === pressed && button.closest('[data-repeats]'))) ignore(event);
  }
  addEventListener('mousedown', check, { capture: true });
  addEventListener('click', check, { capture: true });
}

function ignoreHeldEnter(event: KeyboardEvent) {
  if (event.repeat && event.key === 'Enter' && event.target instanceof HTMLButtonElement) ignore(event);
}

/** The wheel changes a number field only while that has the focus. */
function leaveNumberField({ target }: WheelEvent) {
  if (target instanceof HTMLInputElement && target.type === 'number') target.blur();
}

export function ignoreAccidents() {
  ignoreSecondClicks();
  addEventListener('keydown', ignoreHeldEnter, { capture: true });
  addEventListener('wheel', leaveNumberField, { capture: true, passive: true });
}
