// The browser's own zlib, which is about twice as fast as pako but cannot be waited for in line.
import { fromBase64, joinBytes, parseInflated, toBase64, type Unpack, unpackBlob } from './blob.js';
import { MAX_INFLATED_BYTES } from './limits.js';
import type { Notebook } from './notebook.js';

const KEY = '"blob":"';

async function through(stream: CompressionStream | DecompressionStream, input: Uint8Array): Promise<Uint8Array> {
  const writer = stream.writable.getWriter();
  // A failure shows at the reading end too.
  Promise.all([writer.write(input as Uint8Array<ArrayBuffer>), writer.close()]).catch(() => {});
  const reader = stream.readable.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MAX_INFLATED_BYTES) throw new RangeError('too large');
    chunks.push(next.value);
  }
  return joinBytes(chunks, size);
}

/**
 * An `Unpack` that has this page's blob inflated already. Only a plain, whole zlib stream is inflated natively: pako has the last word on
 * everything else, so both ways accept and refuse the same pages.
 */
export async function inflateAhead(text: string): Promise<Unpack> {
  const start = text.indexOf(KEY) + KEY.length;
  const blob = text.slice(start, text.indexOf('"', start));
  const inflate = async () => through(new DecompressionStream('deflate'), fromBase64(blob));
  const bytes = await inflate().catch(() => undefined);
  return (found) => (bytes && found === blob ? parseInflated(bytes) : unpackBlob(found));
}

export async function encodeNatively({ page, users }: Notebook): Promise<string> {
  const packed = await through(new CompressionStream('deflate'), new TextEncoder().encode(JSON.stringify(users)));
  return JSON.stringify({ ...page, blob: toBase64(packed) });
}
