import type { Note } from '../../codec/note';
import type { Rules } from '../../codec/rules';
import type { NoteType } from '../../codec/types';
import type { Role } from './column-names';
import type { DayOrder } from './dates';

/** What the moderator has said about a table, in place of our reading of it. */
export interface Choices {
  roles?: Role[];
  hasHeader?: boolean;
  order?: DayOrder;
  isUtc?: boolean;
  /** A row without a name is about the user of the row above. */
  continuesNames?: boolean;
  /** Which of a JSON file's lists to read. */
  list?: number;
  codePage?: string;
}

/** One subreddit's share of a file. Only our own files have types and rules. */
export interface Source {
  subreddit: string | null;
  notes: Note[];
  types?: NoteType[];
  rules?: Partial<Rules>;
  /** The types that a table describes beside its notes. Its subreddit may have had more. */
  typesInUse?: NoteType[];
  /** When these notes were last known to be current, in seconds. */
  time?: number;
}

/** How a table was read, for the moderator to correct. */
export interface TableFacts {
  columns: { name: string; example: string; role: Role }[];
  hasHeader: boolean;
  /** How many rows have no name, and follow one that has. */
  nameless?: number;
  /** How times without a zone were read. Undefined where there are none. */
  isUtc?: boolean;
  /** The lists of a JSON file that has several which may hold notes. */
  lists?: { path: string; count: number }[];
}

export interface Refused {
  /** Such as "Row 7". */
  where: string;
  cause: string;
  cells: string[];
}

export interface Imported {
  /** Empty while `question` waits for an answer. */
  sources: Source[];
  refused: Refused[];
  remarks: string[];
  table?: TableFacts;
  /** The file is not Unicode, and does not say what it is. */
  isLegacy?: boolean;
  question?: { about: 'columns' | 'dates'; text: string };
}

/** The whole file cannot be read. */
export class ImportError extends Error {}

export const quote = (value: string) => `“${value.length > 40 ? `${value.slice(0, 40)}…` : value}”`;

/** The first few of a list that may be long. */
export const some = (items: (string | number)[], shown = 8) =>
  items.slice(0, shown).join(', ') + (items.length > shown ? ` and ${items.length - shown} more` : '');
