import type { Note } from '../codec/note';
import type { Problem } from '../problems';

/** Marks a note whose change has been accepted but is not on Reddit yet. */
export interface Waiting {
  id: string;
  /** Set where one of several offered changes can be repeated or discarded by itself. */
  index?: number;
  problem?: Problem;
  /** On an alert: what its button does, such as 'Put back'. */
  action?: string;
  /** What an offered edit would replace. */
  instead?: Pick<Note, 'text' | 'type'>;
}
