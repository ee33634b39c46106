// Writes CSV in which no cell can run as a formula.
import Papa from 'papaparse';

/**
 * Where a spreadsheet could see a formula start: at a cell's start, and after a semicolon or line break,
 * where one set to split at semicolons begins a new cell. Apostrophes there get one more, so it can be undone.
 */
const FORMULA = /^(?=['\s]*[=+\-@＝＋－＠]|'*[\t\r])|(?<=[;\n])(?='*[=+\-@]\S)/g;
const DEFUSED = /^'(?=['\s]*[=+\-@＝＋－＠]|'*[\t\r])|(?<=[;\n])'(?='*[=+\-@]\S)/g;

export const asTyped = (cell: string) => (cell.includes("'") ? cell.replace(DEFUSED, '') : cell);

export const csvLine = (cells: string[]) =>
  `${Papa.unparse([cells.map((cell) => cell.replace(FORMULA, "'"))], { quotes: true })}\r\n`;

/** Without the byte-order mark, Excel reads UTF-8 as a legacy code page. */
export const csvFile = (header: string[], lines: BlobPart[]) =>
  new Blob(['\ufeff', csvLine(header), ...lines], { type: 'text/csv' });

/** Every release has written these, and in this order. */
const FIRST_COLUMNS = ['User', 'Note', 'Type', 'Moderator', 'Date', 'Link', 'Archived'];
export const EXPORT_HEADER = [...FIRST_COLUMNS, 'Type name', 'Type colour', 'Archived by', 'Archived on'];

export const isExportHeader = (header: string[]) =>
  FIRST_COLUMNS.every((name) => header.some((given) => given.toLowerCase() === name.toLowerCase()));

/** Whether a text starts to the letter as our export does. A spreadsheet would have dropped the quotation marks. */
export const isUntouchedExport = (text: string) => text.startsWith(csvLine(FIRST_COLUMNS).trimEnd());
