// Turns one of a table's rows into a note, or says why not.
import { storedAs } from '../../codec/entities';
import { urlToLink } from '../../codec/links';
import { MAX_NOTE_LENGTH, type Note } from '../../codec/note';
import { bareUsername } from '../username';
import { isUser, known, NO, readLink, YES } from './cells';
import type { Role } from './column-names';
import { asTyped } from './csv';
import { type Calendar, readDate } from './dates';
import { quote } from './imported';

/** How a table's rows are to be read. */
export interface Reading extends Calendar {
  roles: Role[];
  /** It has our export's columns, so "None" is a name and any link was on a page once. */
  isOurs: boolean;
  /** Not even a spreadsheet has touched it since, so its spaces and odd notes are as they were stored. */
  isExact: boolean;
}

const BETWEEN_TEXTS = ' – ';

/** One row's cells, by role. */
export class Row {
  constructor(
    private readonly cells: string[],
    private readonly reading: Reading,
  ) {}

  /** The cells of all the role's columns that are not empty. */
  all(role: Role): string[] {
    const { roles, isExact } = this.reading;
    const cells = this.cells.filter((_, column) => roles[column] === role);
    return cells.map((cell) => asTyped(isExact ? cell : cell.trim().replace(/\r\n?/g, '\n'))).filter(Boolean);
  }

  cell(role: Role): string {
    return this.all(role)[0] ?? '';
  }

  /** Empty too where the cell holds a word for nothing, such as "n/a". */
  value(role: Role): string {
    return this.reading.isOurs ? this.cell(role) : known(this.cell(role));
  }

  /** With the time, where that has a column of its own. */
  get date(): string {
    const date = known(this.cell('date'));
    return date && !date.includes(':') ? `${date} ${known(this.cell('clock'))}`.trim() : date;
  }

  /** The note, or why there is none. `user` stands in for an empty cell. */
  read(user = ''): Note | string {
    const time = this.date ? readDate(this.date, this.reading) : null;
    const note = {
      user: bareUsername(this.cell('user') || user),
      text: storedAs(this.text()),
      time: time ?? null,
      moderator: bareUsername(this.value('moderator')) || null,
      type: this.value('type') || this.value('typeName') || null,
      link: this.link(),
      ...this.archiving(),
    };
    const fault = this.whyNoNote() ?? (this.reading.isExact && note.user ? undefined : faultIn(note));
    if (fault) return fault;
    if (time === undefined) return `${quote(this.date)} is not a date; write it as 2026-12-31`;
    const archived = this.cell('archived');
    if (YES.test(archived) || NO.test(archived)) return note;
    return `${quote(archived)} does not say whether it is archived; write yes or no`;
  }

  /** Reddit's list of mod notes has other things in it too. */
  private whyNoNote(): string | undefined {
    if (!/^(note)?$/i.test(this.cell('kind'))) return 'it is the record of a moderator’s action, not a note';
    if (this.cell('type') === 'USER_SUMMARY') return 'it is a summary by Reddit’s AI, not a moderator’s note';
    return undefined;
  }

  private text(): string {
    const texts = [...new Set(this.all('text'))];
    const telling = texts.filter(known);
    return (telling.length ? telling : texts.slice(0, 1)).join(BETWEEN_TEXTS);
  }

  private link(): string | null {
    const links = this.all('link');
    const [first] = links;
    if (first && this.reading.isOurs) return urlToLink(first) ?? readLink(first) ?? first;
    return links.map(readLink).find(Boolean) ?? null;
  }

  private archiving(): Pick<Note, 'archived' | 'archivedBy'> {
    if (!YES.test(this.cell('archived'))) return {};
    const by = this.cell('archiver');
    const at = readDate(this.cell('archivedOn'), this.reading) ?? 0;
    return by ? { archived: true, archivedBy: { by, at } } : { archived: true };
  }
}

function faultIn({ user, text, type }: Note): string | undefined {
  if (!user) return 'there is no username';
  if (!isUser(user)) {
    const isSeveral = /[,;&]|\band\b|u\/.*u\//.test(user);
    return `${quote(user)} is not a username${isSeveral ? '; give each user a row of their own' : ''}`;
  }
  if (text.length > MAX_NOTE_LENGTH)
    return `the note is longer than ${MAX_NOTE_LENGTH.toLocaleString('en')} characters`;
  return text || type ? undefined : 'there is no note: it has neither text nor a type';
}
