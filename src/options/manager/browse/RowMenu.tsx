import type { ComponentChildren } from 'preact';
import { useId, useRef } from 'preact/hooks';

const MARGIN = 8;

/** A row's rarer buttons. It opens in the top layer, where the browser closes it on Escape or a click elsewhere. */
export function RowMenu({ label, children }: { label: string; children: ComponentChildren }) {
  const id = useId();
  const menu = useRef<HTMLDivElement>(null);

  function place(opener: HTMLElement) {
    const { top, bottom, right } = opener.getBoundingClientRect();
    const { clientWidth, clientHeight } = document.documentElement;
    const fromRight = `${Math.max(MARGIN, clientWidth - right)}px`;
    const below = `${bottom}px ${fromRight} auto auto`;
    const above = `auto ${fromRight} ${clientHeight - top}px auto`;
    menu.current?.style.setProperty('inset', top < clientHeight / 2 ? below : above);
  }

  return (
    <>
      <button
        type="button"
        class="quiet"
        aria-label={label}
        popovertarget={id}
        onClick={(event) => place(event.currentTarget)}
      >
        More…
      </button>
      <div ref={menu} id={id} class="row-menu" popover="auto" onClickCapture={() => menu.current?.hidePopover()}>
        {children}
      </div>
    </>
  );
}
