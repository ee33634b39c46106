import { keyOf } from '../../../codec/note';
import { ask } from '../../../messages';
import { exactTime, plural } from '../../../ui/format';
import { useLoaded } from '../../../ui/hooks';
import { NoteItem } from '../../../ui/panel/NoteItem';
import { Button } from '../../../ui/parts';
import { planFor } from '../plan';
import type { TabProps } from '../tab';
import type { Revision } from './RevisionRow';

const EXAMPLES = 5;

/** The preview of a damaged page's last readable revision. */
export function Damage({ collection, propose, page, readable }: TabProps & { page: string; readable: Revision }) {
  const { subreddit, types } = collection;
  const { value: notes } = useLoaded(() => ask('notesOnPage', { subreddit, page }), []);
  if (!notes) return null;
  const summary = `The revision of ${exactTime(readable.time)} by u/${readable.author ?? 'unknown'} holds ${plural(notes.length, 'note')}.`;
  const plan = planFor(
    subreddit,
    `Restore ${page}`,
    [{ kind: 'restore', page, revision: readable.id }],
    [summary, 'The damaged text stays in the wiki’s history.'],
  );
  return (
    <section class="card stack">
      <h2>Last readable revision of {page}</h2>
      <p>{summary} The newest:</p>
      <ul class="notes">
        {notes.slice(0, EXAMPLES).map((note) => (
          <NoteItem key={keyOf(note)} note={note} types={types}>
            on u/{note.user}
          </NoteItem>
        ))}
      </ul>
      <div class="actions">
        <Button kind="primary" onClick={() => propose(plan)}>
          Restore this page…
        </Button>
      </div>
    </section>
  );
}
