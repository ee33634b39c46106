import { useState } from 'preact/hooks';
import type { NoteChange } from '../../../codec/note';
import { ask, type Revision } from '../../../messages';
import { causeOf } from '../../../problems';
import { Alert, Button, Checkbox, Time } from '../../../ui/parts';
import { useLoaded } from '../../../ui/useLoaded';
import { ChangeLine } from '../ChangeLine';
import type { Collection } from '../collection';
import { countsOf } from '../counts';
import { withMoves } from './moves';
import type { Asked } from './RestoreDialog';
import type { Target } from './useRestores';

interface Props {
  collection: Collection;
  page: string;
  revision: Revision;
  /** The ids before it, newest first. */
  earlier: string[];
  onRestore(asked: Asked): void;
  onSearch(): void;
}

const STEP = 100;

function tagOf(change: NoteChange) {
  if (change.kind === 'move') return change.archived ? 'Archived' : 'Unarchived';
  return { add: 'Added', remove: 'Removed', edit: 'Changed' }[change.kind];
}

function Changes({ collection, page, revision, earlier, onRestore, onSearch }: Props) {
  const { subreddit, types, saved } = collection;
  const where = { subreddit, page, revision: revision.id };
  const load = async () => withMoves(await ask('changesIn', { ...where, earlier }), page, revision, saved);
  const { value: changes, problem } = useLoaded(load, []);
  const [chosen, setChosen] = useState<NoteChange[]>([]);
  const [limit, setLimit] = useState(STEP);

  if (problem?.kind === 'damaged') {
    return (
      <div class="row changes">
        <span>This revision cannot be read.</span>
        <Button onClick={onSearch}>Restore the last good one…</Button>
      </div>
    );
  }
  if (!changes) return problem ? <Alert>{causeOf(problem)}</Alert> : <p class="hint">Loading…</p>;

  const restore = (title: string, sourceFor: Target['sourceFor']) =>
    onRestore({ title, targets: [{ subreddit, sourceFor }], ifChanged: 'revert' });
  const restoreChanges = (title: string, some: NoteChange[]) =>
    restore(title, () => ({ kind: 'chosen', changes: some }));
  const restoreRevision = () =>
    restore('Restore a revision', async () => ({
      kind: 'pages',
      pages: [{ page, revision, text: await ask('textAt', where) }],
    }));
  const removals = changes.filter(({ kind }) => kind === 'remove');
  return (
    <div class="stack changes">
      <p class="hint">
        {countsOf(changes) || 'No note changed'}. {changes.length > 0 && 'Tick the notes that you want back.'}
      </p>
      <div class="row">
        {removals.length > 0 && (
          <Button kind="primary" onClick={() => restoreChanges('Restore the deleted notes', removals)}>
            Bring back what it deleted…
          </Button>
        )}
        <Button disabled={!chosen.length} onClick={() => restoreChanges('Restore the chosen notes', chosen)}>
          Restore chosen notes…
        </Button>
        <Button onClick={restoreRevision}>Restore this revision…</Button>
      </div>
      {changes.slice(0, limit).map((change) => (
        <Checkbox
          key={change}
          checked={chosen.includes(change)}
          onChange={(checked) => setChosen(checked ? [...chosen, change] : chosen.filter((other) => other !== change))}
        >
          <span class="tag">{tagOf(change)}</span> <ChangeLine change={change} types={types} />
        </Checkbox>
      ))}
      {changes.length > limit && (
        <div class="row">
          <Button onClick={() => setLimit(limit + STEP)}>Show more</Button>
        </div>
      )}
    </div>
  );
}

/** A revision can be two megabytes, so it is downloaded only when unfolded. */
export function RevisionRow(props: Props) {
  const [wasOpened, setOpened] = useState(false);
  const { author, time, reason } = props.revision;
  return (
    <li>
      <details onToggle={() => setOpened(true)}>
        <summary>
          <b>{author ? `u/${author}` : 'Unknown'}</b> <Time time={time} /> <span class="hint">{reason}</span>
        </summary>
        {wasOpened && <Changes {...props} />}
      </details>
    </li>
  );
}
