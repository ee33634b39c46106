// Turns a table into notes, once its columns and its dates are clear.
import { keyOf, type Note } from '../../codec/note';
import type { NoteType } from '../../codec/types';
import { known } from './cells';
import type { Role } from './column-names';
import { guessRoles } from './columns';
import { asTyped, isExportHeader } from './csv';
import { type DayOrder, lacksClock, lacksZone, orderShownBy } from './dates';
import { type Choices, ImportError, type Imported, quote, type Source, some, type TableFacts } from './imported';
import { numbered } from './numbering';
import { type Reading, Row } from './row';
import { MOST_COLUMNS, type Table } from './table';

const DAY = 86_400;

const REMARKS = {
  above: 'left out, being above the names of the columns',
  doubtful: 'a cell of several lines may be several rows; check its quotation marks',
  unlinked: 'read without the link, which is not the address of a Reddit post, comment or message',
  future: 'the date is in the future',
  repeated: 'the same as an earlier row, and no time tells them apart, so the note is numbered, as in “spam (2)”',
};

const isBlank = (cells: string[]) => cells.every((cell) => !cell.trim());
const namesOf = (columns: { name: string }[]) => some(columns.map(({ name }) => quote(name)));

/** One subreddit's notes, as its rows come in. */
class Share {
  readonly notes: Note[] = [];
  private readonly types = new Map<string, NoteType>();
  private readonly repeats = new Map<string, number>();

  constructor(private readonly subreddit: string) {}

  /** A page holds equal notes only once, so the second and later get a number. */
  apart(note: Note): Note {
    const count = (this.repeats.get(keyOf(note)) ?? 0) + 1;
    this.repeats.set(keyOf(note), count);
    return count === 1 ? note : this.apart(numbered(note, count));
  }

  add(note: Note, row: Row) {
    this.notes.push(note);
    const text = row.value('typeName');
    if (!note.type || !text || this.types.has(note.type)) return;
    // SnooNotes leaves out the "#".
    const color = row.cell('typeColour').replace(/^(?=[\da-f]{6}$|[\da-f]{3}$)/i, '#');
    this.types.set(note.type, { key: note.type, text, color });
  }

  toSource(): Source {
    const source = { subreddit: this.subreddit || null, notes: this.notes };
    return this.types.size ? { ...source, typesInUse: [...this.types.values()] } : source;
  }
}

/** What the rows have given so far. */
class Harvest {
  readonly refused: Imported['refused'] = [];
  /** Rows without a name that follow one with a name. */
  nameless = 0;
  private userAbove = '';
  private readonly shares = new Map<string, Share>();
  private readonly remarked = new Map<string, number[]>();

  constructor(
    private readonly reading: Reading,
    private readonly continuesNames: boolean,
  ) {}

  remark(kind: keyof typeof REMARKS, index: number) {
    const numbers = this.remarked.get(REMARKS[kind]) ?? [];
    numbers.push(index + 1);
    this.remarked.set(REMARKS[kind], numbers);
  }

  take(index: number, cells: string[], fault?: string) {
    const row = new Row(cells, this.reading);
    const name = row.cell('user');
    if (!name && this.userAbove) this.nameless++;
    // A row that was split wrongly may have anything in the place of its name.
    if (fault || name) this.userAbove = fault ? '' : name;
    const note = fault ?? row.read(this.continuesNames ? this.userAbove : '');
    if (typeof note === 'string')
      this.refused.push({ where: `Row ${index + 1}`, cause: note, cells: cells.map(asTyped) });
    else this.keep(index, note, row);
  }

  private keep(index: number, note: Note, row: Row) {
    const subreddit = row.value('subreddit').replace(/^\/?r\/|\/$/g, '');
    const share = this.shares.get(subreddit.toLowerCase()) ?? new Share(subreddit);
    this.shares.set(subreddit.toLowerCase(), share);
    const kept = !this.reading.isOurs && lacksClock(row.date) ? share.apart(note) : note;
    share.add(kept, row);
    if (kept !== note) this.remark('repeated', index);
    if (!note.link && row.all('link').some(known)) this.remark('unlinked', index);
    if (note.time && note.time > Date.now() / 1000 + DAY) this.remark('future', index);
  }

  get sources(): Source[] {
    const shares = this.shares.size ? [...this.shares.values()] : [new Share('')];
    return shares.map((share) => share.toSource());
  }

  get remarks(): string[] {
    return [...this.remarked].map(
      ([text, numbers]) => `${numbers.length > 1 ? 'Rows' : 'Row'} ${some(numbers)}: ${text}.`,
    );
  }
}

function harvestOf(table: Table, header: string[], reading: Reading, choices: Choices): Harvest {
  const { rows, headerAt, faults, doubtful = [] } = table;
  const { hasHeader = true, continuesNames = false } = choices;
  const harvest = new Harvest(reading, continuesNames);
  // The header comes again where files were joined.
  const isHeader = (cells: string[]) => hasHeader && cells.every((cell, i) => cell.trim() === (header[i] ?? ''));
  const tooWide = (cells: string[]) =>
    isBlank(cells.slice(header.length))
      ? undefined
      : 'it has more cells than the header; put text with separators in quotes';
  for (const [index, cells] of rows.entries()) {
    if (index < headerAt) {
      if (cells.filter((cell) => cell.trim()).length > 1) harvest.remark('above', index);
    } else if (!isBlank(cells) && !isHeader(cells)) harvest.take(index, cells, faults.get(index) ?? tooWide(cells));
  }
  for (const index of reading.isExact ? [] : doubtful) harvest.remark('doubtful', index);
  return harvest;
}

function headerOf({ rows, headerAt }: Table): string[] {
  const header = (rows[headerAt] ?? []).map((name) => name.trim());
  // A spreadsheet can write thousands of empty columns.
  while (header.length > MOST_COLUMNS && !header.at(-1)) header.pop();
  if (header.length > MOST_COLUMNS) throw new ImportError(`The table has more than ${MOST_COLUMNS} columns.`);
  return header;
}

function columnsOf(header: string[], body: string[][], roles: Role[], hasHeader: boolean): TableFacts['columns'] {
  const columns = header.map((name, i) => ({
    name: (hasHeader && name) || `Column ${i + 1}`,
    example: body.find((row) => row[i]?.trim())?.[i]?.slice(0, 100) ?? '',
    role: roles[i] ?? '',
  }));
  while (columns.length > 2 && !header[columns.length - 1] && !columns.at(-1)?.example) columns.pop();
  return columns;
}

function questionOnColumns(columns: TableFacts['columns'], rivals: number[]): string | undefined {
  const has = (wanted: Role) => columns.some(({ role }) => role === wanted);
  if (has('user') && has('text')) return undefined;
  if (!has('user') && rivals.length) {
    const names = namesOf(columns.filter((_, i) => rivals.includes(i)));
    return `Several columns hold names: ${names}. Choose which holds the user that the note is about.`;
  }
  return `Choose which column holds the user and which the note. The columns are ${namesOf(columns)}.`;
}

/** The order of day and month that the dates show, or else a date that leaves it open. */
function orderOf(dates: string[]): { order?: DayOrder; open?: string } {
  const shown = dates.map(orderShownBy);
  const certain = (['day first', 'month first'] as const).filter((order) => shown.includes(order));
  return certain.length === 1 ? { order: certain[0] } : { open: dates[shown.indexOf('ambiguous')] };
}

export function readRows(table: Table, choices: Choices): Imported {
  const { hasHeader = true } = choices;
  const header = headerOf(table);
  const body = table.rows.slice(table.headerAt + Number(hasHeader));
  const { roles: guessed, rivals } = guessRoles(hasHeader ? header : [], body);
  const roles = choices.roles ?? guessed;
  const columns = columnsOf(header, body, roles, hasHeader);
  const unread = { sources: [], refused: [], remarks: [], table: { columns, hasHeader } };
  const text = questionOnColumns(columns, rivals);
  if (text) return { ...unread, question: { about: 'columns', text } };

  const isOurs = isExportHeader(header);
  const namesUtc = isOurs || header.some((name, i) => /^(date|clock)$/.test(roles[i] ?? '') && /utc|gmt/i.test(name));
  const reading = { roles, isOurs, isExact: Boolean(table.isExact), isUtc: choices.isUtc ?? namesUtc };
  const dates = body.map((cells) => new Row(cells, reading).date);
  const { order = choices.order, open } = orderOf(dates);
  if (open && !order) {
    const text = `In dates such as ${quote(open)}, does the day or the month come first?`;
    return { ...unread, question: { about: 'dates', text } };
  }

  const { sources, refused, remarks, nameless } = harvestOf(table, header, { ...reading, order }, choices);
  const unused = columns.filter(({ role, example }) => !role && example);
  const texts = columns.filter(({ role, example }) => role === 'text' && example);
  if (unused.length) remarks.unshift(`Columns left out: ${namesOf(unused)}.`);
  if (texts.length > 1) remarks.unshift(`The note is made of the columns ${namesOf(texts)}.`);
  return {
    sources,
    refused,
    remarks,
    table: { columns, hasHeader, nameless, isUtc: dates.some(lacksZone) ? reading.isUtc : undefined },
  };
}
