// Readers for a note's fields, in every form that other tools leave them.

const FIRST_MILLISECOND_TIME = 1e11;
const LAST_SECOND = 253_402_300_799;

export function readTime(value: unknown): number | null {
  const number = typeof value === 'number' || typeof value === 'string' ? Number(value) : 0;
  const seconds = Math.floor(number >= FIRST_MILLISECOND_TIME ? number / 1000 : number);
  return seconds > 0 && seconds <= LAST_SECOND ? seconds : null;
}

export function readText(value: unknown): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export const readOptional = (value: unknown): string | null => readText(value) || null;

export const readType = (value: unknown): string | null => (value === 'none' ? null : readOptional(value));
