// A page of a few kilobytes can inflate to more than a worker can hold. Each limit is ten or more times a full page.
export const MAX_INFLATED_BYTES = 64 * 2 ** 20;
export const MAX_VALUES = 3_000_000;
export const MAX_NOTES = 500_000;
/** `JSON.stringify` runs out of stack after a few thousand levels, so a deeper page could be read but never saved. */
export const MAX_DEPTH = 100;

const [QUOTE, BACKSLASH, COMMA, BRACKET, BRACE] = [...'"\\,[{'].map((character) => character.charCodeAt(0));

/** The position of the quotation mark that closes the string that opens at `start`. */
function endOfString(json: Uint8Array, start: number): number {
  let at = start + 1;
  while (at < json.length && json[at] !== QUOTE) at += json[at] === BACKSLASH ? 2 : 1;
  return at;
}

/** Counts without parsing, since it is the parsed values that fill the memory. Each follows a comma or a bracket. */
export function hasTooManyValues(json: Uint8Array): boolean {
  // Nothing is denser than `{},`, which counts twice in three bytes. So an ordinary page is not scanned.
  if (json.length <= 1.5 * MAX_VALUES) return false;
  let count = 0;
  for (let at = 0; at < json.length && count <= MAX_VALUES; at++) {
    const byte = json[at];
    if (byte === QUOTE) at = endOfString(json, at);
    else if (byte === COMMA || byte === BRACKET || byte === BRACE) count++;
  }
  return count > MAX_VALUES;
}

const isNested = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

export function isTooDeep(value: unknown, levels = MAX_DEPTH): boolean {
  if (!isNested(value)) return false;
  if (levels === 0) return true;
  // This visits every note of a page, and `for…in` is slow on a list.
  if (Array.isArray(value)) {
    for (const item of value) if (isTooDeep(item, levels - 1)) return true;
    return false;
  }
  for (const key in value) {
    const field = value[key];
    if (isNested(field) && isTooDeep(field, levels - 1)) return true;
  }
  return false;
}
