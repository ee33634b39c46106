import { invert, type NoteChange } from '../../codec/note';
import type { WikiChange } from '../../messages';

/** A change to many notes, as the moderator is asked to confirm it. */
export interface Plan {
  title: string;
  changes: Map<string, WikiChange[]>;
  remarks?: string[];
  /** A single note's change needs no preview; it can still be undone. */
  isSmall?: boolean;
}

export const planFor = (subreddit: string, title: string, changes: WikiChange[], remarks?: string[]): Plan => ({
  title,
  changes: new Map([[subreddit, changes]]),
  remarks,
});

export const changesOf = (plan: Plan) => [...plan.changes.values()].flat();
export const isNoteChange = (change: WikiChange): change is NoteChange => 'note' in change;

function inverse(change: WikiChange): WikiChange[] {
  if (change.kind === 'types') return [{ kind: 'types', before: change.after, after: change.before }];
  return isNoteChange(change) ? [invert(change)] : [];
}

/** Safe after a cancelled run too: undoing what never happened changes nothing. */
export function undoOf(plan: Plan): Plan {
  const changes = new Map([...plan.changes].map(([name, list]) => [name, list.flatMap(inverse).reverse()]));
  return { title: `Undo of “${plan.title}”`, changes, isSmall: true };
}
