// A pin is part of the note's text, because other tools would drop a key of its own.
import type { Note } from './note.js';

const PIN = '[pinned] ';

export const isPinned = ({ text }: Pick<Note, 'text'>) => text.startsWith(PIN);

export const withoutPin = (text: string) => (text.startsWith(PIN) ? text.slice(PIN.length) : text);

export const withPin = (text: string) => PIN + withoutPin(text);
