import type { UsualNote } from '../../messages';

const LEAST_TYPED = 2;
const MOST_OFFERED = 4;

/** The usual notes that start with what was typed, and then those in which a later word does. */
export function suggestionsFor(typed: string, usual: UsualNote[]): UsualNote[] {
  const start = typed.trimStart().toLowerCase();
  if (start.length < LEAST_TYPED) return [];
  const atStart = usual.filter(({ text }) => text.toLowerCase().startsWith(start));
  const later = usual.filter((note) => !atStart.includes(note) && note.text.toLowerCase().includes(` ${start}`));
  return [...atStart, ...later].slice(0, MOST_OFFERED);
}
