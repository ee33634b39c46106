// The badge's button. Plain DOM, because a page can have a thousand of them.
import type { NoteType } from '../../codec/types';
import { typeStyle } from '../colour';
import type { BadgeLook, Part } from './look';

export const BADGE_CLASS = 'sidenote-badge';

function colour({ style }: HTMLElement, type: NoteType | null = null) {
  for (const [property, value] of Object.entries(typeStyle(type))) style.setProperty(property, value);
}

function drawPart([tag, textContent, type]: Part) {
  const part = Object.assign(document.createElement(tag), { textContent });
  if (type) colour(part, type);
  return part;
}

/** Keeps an existing button, and with it the keyboard's focus. */
export function drawBadge(host: HTMLElement, look: BadgeLook | null) {
  if (!look) return host.replaceChildren();
  const button = host.querySelector('button') ?? document.createElement('button');
  Object.assign(button, { type: 'button', className: `sidenote-${look.state}`, title: look.label });
  button.setAttribute('aria-label', look.label);
  button.setAttribute('aria-haspopup', 'dialog');
  button.toggleAttribute('data-provisional', Boolean(look.isProvisional));
  if (look.state === 'notes') colour(button, look.type);
  button.replaceChildren(...look.parts.filter(([, text]) => text).map(drawPart));
  // Last, so that the page sees one change.
  if (!button.parentNode) host.append(button);
}
