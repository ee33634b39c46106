import type { ComponentChildren } from 'preact';
import type { NoteChange } from '../../codec/note';
import type { NoteType } from '../../codec/types';
import type { WikiChange } from '../../messages';

/** A change to many notes, as the moderator is asked to confirm it. */
export interface Plan {
  title: string;
  changes: Map<string, WikiChange[]>;
  remarks?: string[];
  /** What the moderator must not overlook. */
  warning?: string;
  /** A checkbox in the preview, and the changes and remarks if it is ticked. */
  otherwise?: { label: string; changes: Plan['changes']; remarks?: string[] };
  /** A button in the preview that closes it, and does something else. */
  instead?: { label: string; act(): void };
  /** It needs no preview, or has had one of its own. */
  isSmall?: boolean;
  /** More for the preview, above its examples. */
  details?: ComponentChildren;
  /** Called once the moderator has confirmed it, which is not yet when it is saved. */
  onConfirm?(): void;
}

export const planFor = (subreddit: string, title: string, changes: WikiChange[], remarks?: string[]): Plan => ({
  title,
  changes: new Map([[subreddit, changes]]),
  remarks,
});

export const sizeOf = ({ changes }: Plan) => [...changes.values()].reduce((sum, { length }) => sum + length, 0);
export const isNoteChange = (change: WikiChange): change is NoteChange => 'note' in change;

const fieldsOf = (type: NoteType) =>
  Object.entries(type)
    .filter(([, value]) => value !== undefined)
    .sort();

export const sameTypes = (a: NoteType[], b: NoteType[]) =>
  JSON.stringify(a.map(fieldsOf)) === JSON.stringify(b.map(fieldsOf));
