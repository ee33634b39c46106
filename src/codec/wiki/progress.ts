// How far a change has come:
//
//   waiting ──→ begun ──→ done
//      ├──→ was-so      the pages were already as it asked
//      ├──→ missed      its note was not there
//      └──→ cancelled   it was discarded before it began
import type { Note, NoteChange } from '../note.js';

/** At least one page has been written for it. */
export interface Begun {
  stage: 'begun';
  /** A change to a note as the pages called for it, fixed at its first write. */
  did?: NoteChange;
  /** The pages written for it so far. */
  pages: string[];
  /** Which copies of the note there were at its first write. Changes begun by earlier releases do not say. */
  saw?: string[];
  /** When its last write landed, in Reddit's seconds. */
  wroteAt?: number;
}

export type Progress =
  /** `mayHaveLanded` means that it was sent, and the history no longer reaches back far enough to tell. */
  | { stage: 'waiting' | 'cancelled'; mayHaveLanded?: boolean }
  | Begun
  | { stage: 'done' | 'was-so' | 'missed'; did?: NoteChange };

export const hasEnded = ({ stage }: Progress) => stage !== 'waiting' && stage !== 'begun';

export const pagesWritten = (progress: Progress) => (progress.stage === 'begun' ? progress.pages : []);

/** The note as a change leaves it, or null after a deletion. */
export function resultOf(change: NoteChange): Note | null {
  switch (change.kind) {
    case 'add':
      return change.note;
    case 'remove':
      return null;
    case 'edit':
      return change.to;
    case 'move':
      if (change.archived) return { ...change.note, archived: true };
      return { ...change.note, archived: false, archivedBy: undefined };
  }
}
