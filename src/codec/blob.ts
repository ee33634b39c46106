import { deflate, Inflate, Z_SYNC_FLUSH } from 'pako';
import { damaged, type JsonObject, parseAnyDepth, pastLimit } from './json.js';
import { hasTooManyValues, MAX_INFLATED_BYTES, MAX_VALUES } from './limits.js';
import { decodeBytes, fromBinary, toBinary } from './text.js';

const FLUSH_MARKER = [0, 0, 255, 255];

/** Newer browsers have these, and they are many times faster. */
type Base64 = { fromBase64?(text: string): Uint8Array; toBase64?(): string };

export const toBase64 = (bytes: Uint8Array) => (bytes as Base64).toBase64?.() ?? btoa(toBinary(bytes));

export function joinBytes(chunks: Uint8Array[], size: number): Uint8Array {
  if (chunks.length === 1) return chunks[0] as Uint8Array;
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

export function fromBase64(text: string): Uint8Array {
  try {
    return (Uint8Array as Base64).fromBase64?.(text) ?? fromBinary(atob(text));
  } catch {
    throw damaged('the blob is not base64');
  }
}

function inflateBounded(input: Uint8Array, raw: boolean) {
  const inflator = new Inflate({ raw, chunkSize: Math.min(2 ** 22, 1024 + 8 * input.length) });
  const chunks: Uint8Array[] = [];
  let size = 0;
  let unread = () => 0;
  inflator.onStart = (stream) => {
    unread = () => stream.avail_in;
  };
  inflator.onData = (chunk) => {
    size += chunk.length;
    if (size > MAX_INFLATED_BYTES) throw damaged('the blob is too large: it inflates past the limit of 64 MiB');
    chunks.push(chunk);
  };
  inflator.push(input, Z_SYNC_FLUSH);
  if (inflator.err) {
    const isChecksum = inflator.msg === 'incorrect data check';
    throw damaged(isChecksum ? 'the blob has a wrong checksum' : `the blob is corrupt (${inflator.msg})`);
  }
  return { bytes: joinBytes(chunks, size), ended: inflator.ended, unread: unread() };
}

function inflateAnyFraming(input: Uint8Array): Uint8Array {
  const [first = 0, second = 0] = input;
  const isGzip = first === 0x1f && second === 0x8b;
  const isZlib = (first & 15) === 8 && (first * 256 + second) % 31 === 0;
  const { bytes, ended } = inflateBounded(input, !isGzip && !isZlib);
  if (ended) return bytes;
  // Flushed but never finished: the caller's JSON parse shows whether all of it is there.
  if (FLUSH_MARKER.every((byte, i) => input.at(i - 4) === byte)) return bytes;
  if (isZlib) {
    const body = inflateBounded(input.subarray(2), true);
    const lacksOnlyChecksum = body.ended && body.unread === 0;
    if (lacksOnlyChecksum) return bytes;
  }
  throw damaged('the blob is cut short');
}

export type Unpack = (blob: unknown) => JsonObject;

/** The depth is checked by `createNotebook`, which visits every user anyway. */
export function parseInflated(bytes: Uint8Array): JsonObject {
  if (hasTooManyValues(bytes)) throw pastLimit('the content of the blob', MAX_VALUES, 'values');
  return parseAnyDepth(decodeBytes(bytes), 'the content of the blob');
}

export function unpackBlob(blob: unknown): JsonObject {
  if (typeof blob !== 'string' || !blob) throw damaged('the page has no blob');
  return parseInflated(inflateAnyFraming(fromBase64(blob)));
}

export interface Packing {
  /** As Toolbox's older pako does: a little slower and about 1% larger. */
  likeToolbox?: boolean;
  /** As small as zlib can make it, and much slower. */
  tightest?: boolean;
}

export const packBlob = (value: JsonObject, { likeToolbox = false, tightest }: Packing = {}): string =>
  toBase64(deflate(JSON.stringify(value), { legacyHash: likeToolbox, level: tightest ? 9 : 6 }));
