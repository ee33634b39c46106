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

// Made on first use: loading a locale's data is too slow for every page's start.
let relative: Intl.RelativeTimeFormat | undefined;
let exact: Intl.DateTimeFormat | undefined;

export const nowInSeconds = () => Math.floor(Date.now() / 1000);

export function relativeTime(time: number): string {
  const age = nowInSeconds() - time;
  const [unit, seconds] = UNITS.find(([, length]) => Math.abs(age) >= length) ?? [];
  relative ??= new Intl.RelativeTimeFormat('en');
  return unit ? relative.format(-Math.trunc(age / seconds), unit) : 'just now';
}

export function exactTime(time: number): string {
  exact ??= new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
  return exact.format(time * 1000);
}

/** The local day, as 2026-12-31. */
export function isoDay(time: number): string {
  const date = new Date(time * 1000);
  return new Date(+date - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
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
