import { useEffect, useRef, useState } from 'preact/hooks';
import { keyOf } from '../../codec/note';
import { ask, type View } from '../../messages';
import { plural } from '../format';
import { useLoaded, useTask } from '../hooks';
import { Button, Select } from '../parts';
import { patiently, WAITING_FOR_REDDIT } from '../patiently';
import { NoteItem } from './NoteItem';

interface Props {
  user: string;
  /** Lower-case names to leave out. */
  except: string[];
  onPick(subreddit: string): void;
}

function Search({ user, subreddits, onPick }: Omit<Props, 'except'> & { subreddits: string[] }) {
  const [views, setViews] = useState<View[]>([]);
  const [checked, setChecked] = useState(0);
  const [failed, setFailed] = useState<string[]>([]);
  const [isWaiting, setWaiting] = useState(false);

  useTask(async (signal) => {
    for (const subreddit of subreddits) {
      const { value, problem } = await patiently(() => ask('notesElsewhere', { subreddit, user }), signal, setWaiting);
      if (value?.notes[0]?.length) setViews((found) => [...found, value]);
      if (problem) setFailed((names) => [...names, `r/${subreddit}`]);
      setChecked((count) => count + 1);
    }
  }, []);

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
          Checked {checked} of {plural(subreddits.length, 'subreddit')}. {isWaiting && WAITING_FOR_REDDIT}
          {isDone && !views.length && 'No notes found.'}
        </span>
        <span class="actions">
          <Select label="Add in" value="" options={[['', 'Choose…'], ...choices]} onChange={onPick} />
        </span>
      </div>
      {!isDone && <progress aria-label="Subreddits checked" value={checked} max={subreddits.length} />}
      {views.map(({ subreddit, notes, types }) => (
        <section key={subreddit}>
          <Button kind="quiet" onClick={() => onPick(subreddit)}>
            r/{subreddit}
          </Button>
          <ul class="notes">
            {notes[0]?.map((note) => (
              <NoteItem key={keyOf(note)} note={note} types={types} />
            ))}
          </ul>
        </section>
      ))}
      {failed.length > 0 && <p class="hint">Could not be read: {failed.join(', ')}</p>}
    </>
  );
}

function OtherSubreddits({ except, ...props }: Props) {
  const { value, problem } = useLoaded(() => ask('account', { fresh: false }), []);
  if (!value) return <p class="hint">{problem?.message}</p>;
  return <Search {...props} subreddits={value.subreddits.filter((name) => !except.includes(name.toLowerCase()))} />;
}

/** The user's notes in the moderator's other subreddits, read only once it is unfolded. */
export function Elsewhere(props: Props) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details class="elsewhere" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>In your other subreddits</summary>
      {isOpen && <OtherSubreddits {...props} />}
    </details>
  );
}
