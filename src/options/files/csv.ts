import Papa from 'papaparse';
import { decodeEntities, storedAs } from '../../codec/entities';
import { linkToUrl, urlToLink } from '../../codec/links';
import type { Note } from '../../codec/note';
import { bareUsername } from '../username';
import { type DayOrder, orderShownBy, readDate } from './dates';
import { faultIn, ImportError, type Imported, quote } from './imported';

const HEADER = ['User', 'Note', 'Type', 'Moderator', 'Date', 'Link', 'Archived'];
const COLUMNS = {
  user: /^(reddit)?user(name)?$|^(redditor|account|author|name)$/,
  text: /^(user|mod)?notes?(text)?$|^text$/,
  type: /^(note)?type$|^(label|warning)$/,
  moderator: /^mod(erator)?(name)?$|^(added|created)?by$/,
  time: /^(date|time|datetime|timestamp|created(at)?)(utc)?$/,
  link: /^(perma)?link$|^url$/,
  archived: /^archived$/,
};
const DELIMITERS = [',', ';', '\t', '|'];
const ROWS_BEFORE_HEADER = 20;

/**
 * Where a spreadsheet could see a formula start: at a cell's start, and after a semicolon or line break,
 * where one set to split at semicolons begins a new cell. Apostrophes there get one more, so it can be undone.
 */
const FORMULA = /^(?=['\s]*[=+\-@＝＋－＠]|'*[\t\r])|(?<=[;\n])(?='*[=+\-@]\S)/g;
const defuse = (cell: string) => cell.replace(FORMULA, "'");
const DEFUSED = /^'(?=['\s]*[=+\-@＝＋－＠]|'*[\t\r])|(?<=[;\n])'(?='*[=+\-@]\S)/g;

export function toCsv(notes: Note[]): string {
  const data = notes.map(({ user, text, type, moderator, time, link, archived }) => {
    const date = time ? new Date(time * 1000).toISOString().replace('.000', '') : '';
    return [
      user,
      decodeEntities(text),
      type ?? '',
      moderator ?? '',
      date,
      linkToUrl(link) ?? link ?? '',
      archived ? 'yes' : '',
    ].map(defuse);
  });
  // Without the byte-order mark, Excel reads UTF-8 as a legacy code page.
  return `\ufeff${Papa.unparse([HEADER, ...data], { quotes: true })}\r\n`;
}

type Column = keyof typeof COLUMNS;

function columnsIn(row: string[]) {
  const names = row.map((cell) => cell.toLowerCase().replace(/[^a-z]/g, ''));
  const positions = Object.entries(COLUMNS).map(([column, pattern]) => [
    column,
    names.findIndex((name) => pattern.test(name)),
  ]);
  return Object.fromEntries(positions) as Record<Column, number>;
}

function isHeader(row: string[]) {
  const { user, text } = columnsIn(row);
  return user >= 0 && text >= 0;
}

/** A quote opens a cell only at its very start. */
const closeGaps = (text: string, delimiter: string) =>
  text.replace(new RegExp(`("[^"]*")|(?<=[${delimiter}]) +(?=")`, 'g'), '$1');

function parseTable(text: string) {
  const newline = /\r\n?|\n/.exec(text)?.[0] === '\r' ? '\r' : '\n';
  for (const delimiter of DELIMITERS) {
    const { data } = Papa.parse<string[]>(text, { delimiter, newline, preview: ROWS_BEFORE_HEADER });
    const headerAt = data.findIndex(isHeader);
    const isSpaced = data[headerAt]?.slice(1).some((name) => name.startsWith(' '));
    if (headerAt >= 0)
      return {
        headerAt,
        ...Papa.parse<string[]>(isSpaced ? closeGaps(text, delimiter) : text, { delimiter, newline }),
      };
  }
  throw new ImportError('This is neither JSON nor a CSV file with a header row that names the columns User and Note.');
}

function chooseOrder(dates: string[]): DayOrder | undefined {
  const shown = dates.map(orderShownBy);
  const certain = (['day first', 'month first'] as const).filter((order) => shown.includes(order));
  const example = dates[shown.indexOf('ambiguous')];
  if (example === undefined || certain.length === 1) return certain[0];
  throw new ImportError(`In dates such as ${quote(example)}, does the day or the month come first?`, true);
}

export function readCsv(text: string, givenOrder?: DayOrder): Imported {
  const { headerAt, data, errors } = parseTable(text);
  const header = data[headerAt] as string[];
  const columns = columnsIn(header);
  // Space around a cell is an accident of typing, except in a file that we wrote.
  const isOurs = text.startsWith(`"${HEADER.join('","')}"\r\n`);
  const cellOf = (row: string[], column: Column) => {
    const cell = row[columns[column]] ?? '';
    return (isOurs ? cell : cell.trim().replaceAll('\r\n', '\n')).replace(DEFUSED, '');
  };
  const order = givenOrder ?? chooseOrder(data.slice(headerAt + 1).map((row) => cellOf(row, 'time')));
  const misquoted = new Set(errors.map(({ row }) => row));
  const imported: Imported = { notes: [], types: [], unreadable: [], remarks: [] };
  const ignored = header.filter((name, i) => name.trim() && !Object.values(columns).includes(i));
  if (ignored.length)
    imported.remarks.push(`Columns left out: ${ignored.map((name) => quote(name.trim())).join(', ')}.`);

  for (const [index, row] of data.entries()) {
    if (index <= headerAt || row.every((cell) => !cell.trim()) || row.join() === header.join()) continue;
    const cell = (column: Column) => cellOf(row, column);
    const time = cell('time') ? readDate(cell('time'), order) : null;
    const address = linkToUrl(cell('link')) ?? cell('link').replace(/^(?=[\w.]*redd)/, 'https://');
    const note: Note = {
      user: bareUsername(cell('user')),
      text: storedAs(cell('text')),
      time: time ?? null,
      moderator: bareUsername(cell('moderator')) || null,
      type: cell('type') || null,
      link: address ? urlToLink(address) : null,
      ...(/^(yes|y|true|1|x)$/i.test(cell('archived')) && { archived: true }),
    };
    const fault =
      (misquoted.has(index) && 'a quotation mark is not closed properly, and may have swallowed the rows after it') ||
      (row.slice(header.length).some((extra) => extra.trim()) &&
        'it has more cells than the header; put text with separators in quotes') ||
      faultIn(note) ||
      (!note.text && !note.type && !time && 'there is no note') ||
      (time === undefined && `${quote(cell('time'))} is not a date; write it as 2026-12-31`);
    if (fault) imported.unreadable.push(`Row ${index + 1}: ${fault}.`);
    else imported.notes.push(note);
    if (!fault && address && !note.link)
      imported.remarks.push(
        `Row ${index + 1}: read without its link, which is not to a Reddit post, comment or message.`,
      );
  }
  return imported;
}
