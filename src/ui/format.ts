import { NATIVE_LABELS } from '../codec/labels';
import { findType, type NoteType } from '../codec/types';
import type { ShownNote } from '../messages';

const UNITS = [
  ['year', 365 * 86_400],
  ['month', 30 * 86_400],
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;

export const nowInSeconds = () => Math.floor(Date.now() / 1000);

// Dates do without Intl: loading its data would take longer than the rest of opening the panel.
export function relativeTime(time: number): string {
  const age = nowInSeconds() - time;
  const [unit, seconds] = UNITS.find(([, length]) => Math.abs(age) >= length) ?? [];
  if (!unit) return 'just now';
  const span = plural(Math.trunc(Math.abs(age) / seconds), unit);
  return age > 0 ? `${span} ago` : `in ${span}`;
}

/** Local time, as 2026-12-31 23:59:59. */
export function exactTime(time: number): string {
  const date = new Date(time * 1000);
  return new Date(+date - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 19).replace('T', ' ');
}

/** The local minute by which a time in milliseconds has passed, as 23:59. */
export const clockTime = (ms: number) => exactTime(Math.ceil(ms / 60_000) * 60).slice(11, 16);

export const isoDay = (time: number) => exactTime(time).slice(0, 10);

/** Tells notes apart to the day: "58 days ago", and after two months the date. */
export function historyTime(time: number): string {
  const days = Math.floor((nowInSeconds() - time) / 86_400);
  if (days < 1) return relativeTime(time);
  return days < 60 ? `${plural(days, 'day')} ago` : isoDay(time);
}

export const plural = (count: number, noun: string) =>
  `${count < 1000 ? count : count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export const isNative = (note: ShownNote) => note.nativeId !== undefined;

export const typeOf = (note: ShownNote, types: NoteType[]) =>
  findType(isNative(note) ? NATIVE_LABELS : types, note.type);

export function shorten(text: string, length: number): string {
  const characters = [
    ...text
      .slice(0, 2 * length + 2)
      .replace(/\s+/g, ' ')
      .trim(),
  ];
  return characters.length > length ? `${characters.slice(0, length).join('').trimEnd()}…` : characters.join('');
}
