import { useEffect, useRef, useState } from 'preact/hooks';
import { keyOf } from '../../codec/note';
import { ask } from '../../messages';
import { plural } from '../format';
import { Quiet, Select } from '../parts';
import { useEachLoaded } from '../useLoaded';
import { NoteItem } from './NoteItem';

interface Props {
  user: string;
  subreddits: string[];
  onPick(subreddit: string): void;
}

function Search({ user, subreddits, onPick }: Props) {
  const { answers } = useEachLoaded(subreddits, (subreddit) => ask('notesElsewhere', { subreddit, user }), [user]);
  const results = [...answers].map(([name, { value, problem = value?.problem }]) => ({ name, value, problem }));
  const views = results.flatMap(({ value }) => (value?.notes[0]?.length ? value : []));
  const waiting = results.filter(({ problem }) => problem?.kind === 'rate-limited');
  const failed = results.filter((each) => each.problem && !waiting.includes(each)).map(({ name }) => `r/${name}`);
  const checked = results.length - waiting.length;

  const heading = useRef<HTMLDivElement>(null);
  // It unfolds at the panel's foot, which may be out of sight.
  useEffect(() => {
    const dialog = heading.current?.closest('dialog');
    if (dialog && views.length < 2) dialog.scrollTop = dialog.scrollHeight;
  }, [views.length]);

  const isDone = checked === subreddits.length;
  const choices = subreddits.map((name) => [name, `r/${name}`] as const);
  return (
    <>
      <div ref={heading} class="row">
        <span class="hint" role="status">
          Checked {checked} of {plural(subreddits.length, 'subreddit')}.{' '}
          {waiting[0] && 'Waiting for Reddit’s rate limit…'}
          {isDone && !views.length && 'No notes found.'}
        </span>
        <span class="actions">
          <Select label="Add in" value="" options={[['', 'Choose…'], ...choices]} onChange={onPick} />
        </span>
      </div>
      {!isDone && <progress aria-label="Subreddits checked" value={checked} max={subreddits.length} />}
      {views.map(({ subreddit, notes, types }) => (
        <section key={subreddit}>
          <Quiet onClick={() => onPick(subreddit)}>r/{subreddit}</Quiet>
          <ul class="notes">
            {notes[0]?.map((note) => (
              <NoteItem key={keyOf(note)} note={note} types={types} />
            ))}
          </ul>
        </section>
      ))}
      {failed[0] && <p class="hint">Could not be read: {failed.join(', ')}</p>}
    </>
  );
}

/** The user's notes in the moderator's other subreddits, read only once it is unfolded. */
export function Elsewhere(props: Props) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details class="elsewhere" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>In your other subreddits</summary>
      {isOpen && <Search {...props} />}
    </details>
  );
}
