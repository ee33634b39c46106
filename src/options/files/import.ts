// From a file's bytes to its notes.
import { decodeEntities } from '../../codec/entities';
import { isObject } from '../../codec/json';
import { decodeBytes } from '../../codec/text';
import { isUntouchedExport } from './csv';
import { type Choices, ImportError, type Imported } from './imported';
import { parseJson, readJson } from './json';
import { readRows } from './rows';
import { readTable } from './table';

/** A few words may stand around a code fence; a quotation mark there means that it is inside a cell. */
const FENCED = /^(?:[^"`]{0,300}\n)? *(`{3,}|~{3,})(?:\w*[ \t]*\r?\n)?([\s\S]*)\1[^"`]{0,300}$|^\s*`([^`]+)`\s*$/;

const COMMENTS_ABOVE_JSON = /^\s*(?:(?:\/\/|#|\/\*).*[\r\n]\s*){1,20}(?=[[{])/;

function decodeFile(bytes: Uint8Array, codePage?: string): string {
  const [first, second, third, fourth] = bytes;
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  if (start.startsWith('PK\x03') || start === '\xd0\xcf\x11\xe0' || start.startsWith('\x1f\x8b'))
    throw new ImportError('This is a workbook or a zip file. Unpack it, or save it as CSV first.');
  if (start === '%PDF' || start === '{\\rt') throw new ImportError('This is a document. Save its table as CSV first.');
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0))
    throw new ImportError('This file is UTF-32 or not text. Save it as UTF-8.');
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder('utf-16be').decode(bytes);
  return codePage ? new TextDecoder(codePage).decode(bytes) : decodeBytes(bytes);
}

/** The page's own text, out of what Reddit serves at its `.json` address. */
function wikiTextIn(value: unknown) {
  const { content_md: text, content_html: html } = isObject(value) && isObject(value.data) ? value.data : ({} as never);
  if (typeof text !== 'string') return undefined;
  return String(html).startsWith('<') ? text : decodeEntities(text);
}

function readAny(whole: string, choices: Choices): Imported {
  const [, , fenced, ticked] = FENCED.exec(whole) ?? [];
  const text = (fenced ?? ticked ?? whole).replace(COMMENTS_ABOVE_JSON, '');
  if (!text.trim()) throw new ImportError('The file is empty.');
  if (/^\s*<(!doctype|html|\?xml)/i.test(text))
    throw new ImportError('This is a web page. For a wiki page, add “.json” to its address and save that.');
  if (!/^\s*(\{|\[\s*[[{\]"])/.test(text))
    return readRows({ ...readTable(text), isExact: isUntouchedExport(text) }, choices);
  const value = parseJson(text);
  const page = wikiTextIn(value);
  if (page !== undefined) return readAny(page, choices);
  return readJson(value, text, choices);
}

export function readImport(bytes: Uint8Array, choices: Choices = {}): Imported {
  // Files that were joined have a byte-order mark at each seam, and DOS ends one with Ctrl-Z.
  const text = decodeFile(bytes, choices.codePage).replace(/(?<=^|\n)\ufeff+/g, '');
  const imported = readAny(text.endsWith('\x1a') ? text.slice(0, -1) : text, choices);
  const isLegacy = !bytes.includes(0) && !text.includes('\ufffd') && new TextDecoder().decode(bytes).includes('\ufffd');
  return { ...imported, isLegacy: isLegacy || Boolean(choices.codePage) };
}
