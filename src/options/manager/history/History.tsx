import { useState } from 'preact/hooks';
import { holdsNotes, TOOLBOX } from '../../../codec/wiki/layout';
import { ask, type Output, type WikiNow } from '../../../messages';
import { causeOf, type Problem, problemOf } from '../../../problems';
import { Alert, Button, Select } from '../../../ui/parts';
import { useLoaded } from '../../../ui/useLoaded';
import { hasLoss } from '../../../ui/WipeNotice';
import type { Collection } from '../collection';
import type { TabProps } from '../tab';
import { Lost } from './Lost';
import { fromHistory } from './last-good';
import { type Asked, RestoreDialog } from './RestoreDialog';
import { RevisionRow } from './RevisionRow';

const EARLIER_TRIED = 10;

interface Props {
  collection: Collection;
  page: string;
  onRestore(asked: Asked): void;
  onSearch(): void;
}

function Revisions(props: Props) {
  const { page, collection } = props;
  const list = (after: string | null) => ask('revisions', { subreddit: collection.subreddit, page, after });
  const first = useLoaded(() => list(null), []);
  const [longer, setLonger] = useState<Output<'revisions'>>();
  const [failure, setFailure] = useState<Problem>();
  const { items = [], after = null } = longer ?? first.value ?? {};
  const loadOlder = () =>
    list(after).then(
      (older) => setLonger({ items: [...items, ...older.items], after: older.after }),
      (error) => setFailure(problemOf(error)),
    );
  // The oldest one loaded cannot be compared until the one before it is known.
  const comparable = after ? items.slice(0, -1) : items;
  const problem = failure ?? first.problem;
  return (
    <>
      <ul class="rows" aria-label="Revisions">
        {comparable.map((revision, i) => (
          <RevisionRow
            key={revision.id}
            {...props}
            revision={revision}
            earlier={items.slice(i + 1, i + 1 + EARLIER_TRIED).map(({ id }) => id)}
          />
        ))}
      </ul>
      {first.value && !items.length && (
        <p class="hint">This page has no history. Each save, by any tool, will be listed here.</p>
      )}
      {!first.value && !first.problem && <p class="hint">Loading…</p>}
      <Alert>{problem && causeOf(problem)}</Alert>
      {after && (
        <div class="row">
          <Button onClick={loadOlder}>Load older revisions</Button>
        </div>
      )}
    </>
  );
}

function searchOf(subreddit: string, only: string): Asked {
  const sourceFor = (now: WikiNow) => fromHistory(now, (page) => ask('searchHistory', { subreddit, page }), only);
  return { title: `Restore ${only}`, targets: [{ subreddit, sourceFor }], ifChanged: 'keep' };
}

export function History({ collection, propose }: TabProps) {
  const { subreddit, parts } = collection;
  const pages = [...parts.map(({ page }) => page), TOOLBOX];
  const [chosen, setChosen] = useState('');
  const [asked, setAsked] = useState<Asked>();
  const page = pages.includes(chosen) ? chosen : (pages[0] as string);
  const revision = parts.find((part) => part.page === page)?.revision;
  const search = () => setAsked(searchOf(subreddit, page));
  return (
    <>
      {(hasLoss(collection) || collection.isConfigDamaged) && <Lost collection={collection} onRestore={setAsked} />}
      <section class="card stack">
        <h2>History</h2>
        <p class="hint">
          {holdsNotes(page)
            ? 'Every save of the notes, by any tool. Unfold one to see what it changed, or to restore notes.'
            : 'This page holds the types and rules, with Toolbox’s other settings.'}
        </p>
        <div class="row">
          <Select label="Page" value={page} options={pages.map((name) => [name, name] as const)} onChange={setChosen} />
          <Button onClick={search}>Find the last good revision…</Button>
        </div>
        {holdsNotes(page) && (
          <Revisions key={page + revision} {...{ collection, page }} onRestore={setAsked} onSearch={search} />
        )}
      </section>
      {asked && <RestoreDialog key={asked} asked={asked} propose={propose} onClose={() => setAsked(undefined)} />}
    </>
  );
}
