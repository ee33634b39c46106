import { useState } from 'preact/hooks';
import { fitsWhenSigned } from '../../codec/copies';
import { decodeEntities } from '../../codec/entities';
import { MAX_COPIES_AT_ONCE, MAX_NATIVE_LENGTH } from '../../codec/labels';
import { USERNAME } from '../../codec/note';
import { ask, type ShownNote } from '../../messages';
import { isPassing, problemOf } from '../../problems';
import { plural, shorten } from '../../ui/format';
import { Alert, Button, Checkbox } from '../../ui/parts';
import { changeIn, useLoaded } from '../../ui/useLoaded';
import { timeFor } from './budget';
import type { Collection } from './collection';
import { Modal } from './Modal';

interface Props {
  collection: Collection;
  notes: ShownNote[];
  onClose(): void;
}

interface Started {
  id: string;
  count: number;
}

const LISTED_AT_ONCE = 5;

/** A request for each note, and one for each user to see what Reddit has already. */
const requestsFor = (notes: ShownNote[]) => notes.length + new Set(notes.map(({ user }) => user.toLowerCase())).size;

function TooLong({
  notes,
  shortens,
  onChange,
}: {
  notes: ShownNote[];
  shortens: boolean;
  onChange(to: boolean): void;
}) {
  if (!notes.length) return null;
  return (
    <>
      <p>
        Too long for Reddit’s {MAX_NATIVE_LENGTH} characters, with the author and date: {plural(notes.length, 'note')}.
      </p>
      <details open={notes.length <= LISTED_AT_ONCE}>
        <summary>Which they are</summary>
        <ul class="rows" aria-label="Too long">
          {notes.slice(0, MAX_COPIES_AT_ONCE).map((note) => (
            <li key={note}>
              u/{note.user}: <bdi>{shorten(decodeEntities(note.text), 60)}</bdi>
            </li>
          ))}
        </ul>
      </details>
      <Checkbox checked={shortens} onChange={onChange}>
        Copy the start of these, instead of leaving them out
      </Checkbox>
    </>
  );
}

function Offer({ collection, notes, onClose, onStarted }: Props & { onStarted(started: Started): void }) {
  const { account, subreddit } = collection;
  const [id] = useState(() => crypto.randomUUID());
  const [shortens, setShortens] = useState(false);
  const [failure, setFailure] = useState<string>();
  const terms = useLoaded(() => ask('copyTerms', { subreddit }), [subreddit]);

  const possible = notes.filter(({ user, nativeId }) => USERNAME.test(user) && nativeId === undefined);
  const chosen = shortens ? possible : possible.filter(fitsWhenSigned);
  const requests = requestsFor(chosen);
  const tooMany = chosen.length > MAX_COPIES_AT_ONCE && `At most ${MAX_COPIES_AT_ONCE} notes can be copied at once.`;
  const refusal = terms.value?.refusal ?? terms.problem?.message ?? tooMany;
  const time = requests <= (terms.value?.spare ?? 0) ? 'less than a minute' : timeFor(requests);

  async function start() {
    try {
      await ask('copyAllToReddit', { id, account, subreddit, notes: chosen });
      onStarted({ id, count: chosen.length });
    } catch (error) {
      setFailure(problemOf(error).message);
    }
  }

  // Drawn whole, so that what Reddit says does not move the buttons.
  if (!terms.value && !terms.problem) return <p role="status">Checking…</p>;
  return (
    <>
      <p>
        If you confirm: <b>{plural(chosen.length, 'note')}</b> copied to Reddit’s own mod notes, which its app shows.
        Each copy is in your name, with the note’s author and date in its text. Notes that are there already are
        skipped.
      </p>
      <p>Copying takes {time}. It gives way to notes and bans, and goes on after you close this page.</p>
      {possible.length < notes.length && (
        <p>Left out, since Reddit has no such username: {plural(notes.length - possible.length, 'note')}.</p>
      )}
      <TooLong notes={possible.filter((note) => !fitsWhenSigned(note))} shortens={shortens} onChange={setShortens} />
      <Alert>{refusal || failure}</Alert>
      <div class="actions">
        <Button onClick={onClose}>Cancel</Button>
        <Button kind="primary" disabled={Boolean(refusal) || !chosen.length} onClick={start}>
          Confirm
        </Button>
      </div>
    </>
  );
}

function Progress({ id, count, subreddit, onClose }: Started & { subreddit: string; onClose(): void }) {
  const [isStopped, setStopped] = useState(false);
  const { value } = useLoaded(() => ask('progress', { ids: [id] }), [id], { staleOn: changeIn(subreddit) });
  const { left = count, done = 0, missed = 0, problem } = value ?? {};

  async function stop() {
    await ask('discard', { id });
    setStopped(true);
  }

  function state() {
    if (isStopped) return 'Stopped. Copy the same notes again to go on where it ended.';
    if (left) return `${done} of ${plural(count, 'note')} copied, or there already. You can close this.`;
    return `Finished: ${plural(count - missed, 'note')} copied, or there already.`;
  }

  return (
    <>
      <p role="status">
        {state()} {missed > 0 && `Reddit refused ${plural(missed, 'note')}, as it does for a deleted account.`}
      </p>
      <progress aria-label="Notes copied" value={count - left} max={count} hidden={isStopped} />
      {problem && <p class={isPassing(problem) ? 'hint' : 'alert'}>{problem.message}</p>}
      <div class="actions">
        {problem && !isPassing(problem) && <Button onClick={() => ask('retry', { id })}>Try again</Button>}
        <Button disabled={!left} onClick={stop}>
          Stop
        </Button>
        <Button kind="primary" onClick={onClose}>
          Close
        </Button>
      </div>
    </>
  );
}

/** Copies some of one subreddit's usernotes to Reddit's own mod notes. */
export function CopyToReddit(props: Props) {
  const { collection, onClose } = props;
  const [started, setStarted] = useState<Started>();
  return (
    <Modal title="Copy to Reddit" onClose={onClose}>
      {started ? (
        <Progress {...started} subreddit={collection.subreddit} onClose={onClose} />
      ) : (
        <Offer {...props} onStarted={setStarted} />
      )}
    </Modal>
  );
}
