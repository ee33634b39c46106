const UTF8_CHARACTER =
  /([\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2})/;

/** One character for each byte. */
export function toBinary(bytes: Uint8Array): string {
  let binary = '';
  for (let i = 0; i < bytes.length; i += 8192) {
    binary += String.fromCharCode.apply(null, bytes.subarray(i, i + 8192) as unknown as number[]);
  }
  return binary;
}

export function fromBinary(binary: string): Uint8Array {
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

function decodeLegacy(bytes: Uint8Array): string {
  const [legacy, utf8] = [new TextDecoder('windows-1252'), new TextDecoder('utf-8', { ignoreBOM: true })];
  // Without `stream`, some Node versions decode this as Latin-1.
  const asLegacy = (part: Uint8Array) => legacy.decode(part, { stream: true });
  const parts = toBinary(bytes).split(UTF8_CHARACTER);
  const strays = parts.reduce((sum, part, i) => sum + (i % 2 ? 0 : part.replace(/[^\x80-\xff]+/g, '').length), 0);
  // Windows-1252 can look like UTF-8 by chance, but not most of the time.
  if (parts.length >> 1 < strays) return asLegacy(bytes);
  return parts.map((part, i) => (i % 2 ? utf8.decode(fromBinary(part)) : asLegacy(fromBinary(part)))).join('');
}

/** UTF-8, Windows-1252, or UTF-8 into which some Windows-1252 has strayed. */
export function decodeBytes(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decodeLegacy(bytes);
  }
}
