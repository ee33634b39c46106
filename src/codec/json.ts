import { isTooDeep, MAX_DEPTH } from './limits.js';

export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A page that could not be read whole, and so must not be written. */
export class PageError extends Error {
  override name = 'PageError';
  constructor(
    readonly kind: 'damaged' | 'version',
    message: string,
  ) {
    super(message);
  }
}

export const damaged = (cause: string) => new PageError('damaged', cause);

export const pastLimit = (what: string, limit: number, unit: string) =>
  damaged(`${what} is past the limit of ${limit.toLocaleString('en')} ${unit}`);

/** Leaves the check of its depth to the caller. */
export function parseAnyDepth(text: string, what: string): JsonObject {
  let value: unknown;
  try {
    value = JSON.parse(text.trim());
  } catch {
    // The parser's own message quotes the text, which may hold a note.
    throw damaged(`${what} is not valid JSON`);
  }
  if (!isObject(value)) throw damaged(`${what} is not a JSON object`);
  return value;
}

export function parseObject(text: string, what: string): JsonObject {
  const value = parseAnyDepth(text, what);
  if (isTooDeep(value)) throw pastLimit(what, MAX_DEPTH, 'levels of nesting');
  return value;
}

/** The keys of `record` that are not in `known`, or undefined when there are none. */
export function unknownKeys(record: JsonObject, known: readonly string[]): JsonObject | undefined {
  const keys = Object.keys(record).filter((key) => !known.includes(key));
  return keys.length ? Object.fromEntries(keys.map((key) => [key, record[key]])) : undefined;
}
