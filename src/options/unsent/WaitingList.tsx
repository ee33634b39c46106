import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { ask, type Output, type Unsent } from '../../messages';
import { plural } from '../../ui/format';
import { explained } from '../../ui/panel/Notices';
import { Alert, Button } from '../../ui/parts';
import { useLoaded } from '../../ui/useLoaded';
import { focusRow, type Held, holding, inPlace } from '../inPlace';
import { Remedy } from '../Remedy';
import { useAttempts } from '../useAttempts';
import { copyAll, LineText, Place, type UnsentLines } from './parts';

const OfOtherAccount = ({ left, account }: Unsent) => (
  <p>
    {plural(left, 'change')} made as u/{account}. Sign in as that account to see or send {left === 1 ? 'it' : 'them'}.
  </p>
);

function Changes({ entry, details, children }: { entry: Unsent; details: UnsentLines; children: ComponentChildren }) {
  const { subreddit, lines } = details;
  const { account, left, problem } = entry;
  return (
    <>
      <div class="row">
        <Place {...{ subreddit, account }} />
        <span class="actions">{children}</span>
      </div>
      {lines.map((line) => (
        <LineText key={line} {...line} />
      ))}
      {left > lines.length && <p class="hint">and {plural(left - lines.length, 'more change')}.</p>}
      <p class={problem ? 'alert why' : 'hint why'}>
        {problem ? explained(problem) : 'Saving…'} {problem && <Remedy {...{ problem, subreddit }} />}
      </p>
    </>
  );
}

function fateOf({ left, done }: Output<'progress'>, size: number, isDiscarded: boolean) {
  if (left) return 'Checking…';
  if (!done) return isDiscarded ? 'Discarded' : 'Not saved';
  return done < size ? 'Partly saved' : 'Saved';
}

/** What became of an entry that has left the list. It may have been saved just as it was discarded. */
function Fate({ entry: { id, left }, onUndo }: { entry: Unsent; onUndo?(): void }) {
  const { value } = useLoaded(() => ask('progress', { ids: [id] }), [id], { staleOn: () => true });
  if (!value) return null;
  return (
    <>
      {onUndo && !value.left && !value.done && (
        <Button kind="quiet" onClick={onUndo}>
          Undo
        </Button>
      )}
      <span class="hint fate" role="status">
        {fateOf(value, left, Boolean(onUndo))}
      </span>
    </>
  );
}

/** The changes that still wait. One that is discarded stays in its place, with its Undo. */
export function WaitingList({ entries }: { entries: Unsent[] }) {
  const { attempt, failure } = useAttempts();
  const [held, setHeld] = useState<(Held<Unsent> & { isDiscarded: boolean })[]>([]);
  const shown = inPlace(entries, held, ({ id }) => id);
  if (!shown.length) return null;

  function hold(entry: Unsent, position: number, isDiscarded: boolean) {
    setHeld((others) => holding(others, { id: entry.id, item: entry, position, isDiscarded }));
  }

  function discard(entry: Unsent, position: number) {
    focusRow();
    hold(entry, position, true);
    attempt(() => ask('discard', { id: entry.id }));
  }

  async function bringBack(entry: Unsent, { subreddit }: UnsentLines, position: number) {
    const id = crypto.randomUUID();
    focusRow();
    await ask('undo', { id, account: entry.account, subreddit, of: [entry.id] });
    hold({ ...entry, id }, position, false);
  }

  const isDiscarded = (entry: Unsent) => held.some((each) => each.id === entry.id && each.isDiscarded);
  function classOf(entry: Unsent) {
    if (entries.includes(entry)) return undefined;
    return isDiscarded(entry) ? 'ended gone' : 'ended';
  }
  const actions = (entry: Unsent, details: UnsentLines, position: number) =>
    entries.includes(entry) ? (
      <>
        <Button kind="quiet" onClick={() => attempt(() => ask('retry', { id: entry.id }))}>
          Retry
        </Button>
        <Button kind="quiet" onClick={() => attempt(() => copyAll(entry))}>
          Copy
        </Button>
        <Button kind="quiet" onClick={() => discard(entry, position)}>
          Discard
        </Button>
      </>
    ) : (
      <Fate
        entry={entry}
        onUndo={isDiscarded(entry) ? () => attempt(() => bringBack(entry, details, position)) : undefined}
      />
    );

  return (
    <div class="card">
      <h2>Unsent notes</h2>
      <ul class="rows">
        {shown.map((entry, position) => (
          <li key={entry.id} class={classOf(entry)} tabIndex={-1}>
            {entry.details ? (
              <Changes entry={entry} details={entry.details}>
                {actions(entry, entry.details, position)}
              </Changes>
            ) : (
              <OfOtherAccount {...entry} />
            )}
          </li>
        ))}
      </ul>
      <Alert>{failure?.message}</Alert>
    </div>
  );
}
