// The hand-over: what teammates have noted since the moderator last looked.

import { groupBy } from '../../codec/group';
import { USERNAME } from '../../codec/note';
import type { NewItem } from '../../messages';
import { causeOf, type Problem } from '../../problems';
import type { Settings } from '../../settings';
import { clockTime, isoDay, plural, relativeTime } from '../../ui/format';
import { NoteBody } from '../../ui/panel/NoteItem';
import { Button, Time } from '../../ui/parts';
import { Trouble } from '../Trouble';
import { type Behind, idOf, type List, useNewNotes } from './useNewNotes';

const MOST_NAMED = 12;

const UserLink = ({ user }: { user: string }) =>
  USERNAME.test(user) ? <a href={`#/look-up/${user}`}>u/{user}</a> : <span>{user}</span>;

function Item({ item }: { item: NewItem }) {
  const users = item.kind === 'note' ? [item.note.user] : item.users;
  return (
    <li>
      <div class="about">
        {users.map((user) => (
          <UserLink key={user} user={user} />
        ))}
        <span class="hint">r/{item.subreddit}</span>
      </div>
      {item.kind === 'note' ? (
        <div>
          <NoteBody note={item.note} type={item.type} />
        </div>
      ) : (
        <div>
          <p class="text">
            <span class="tag">Deleted</span>{' '}
            {item.noteTime ? `A note from ${isoDay(item.noteTime)}` : <q dir="auto">{item.reason}</q>}
          </p>
          <div class="meta">
            <span>{item.moderator ? `u/${item.moderator}` : 'unknown moderator'}</span>
            <Time time={item.time} />
            <a href={`#/notes/${item.subreddit}/history`}>History</a>
          </div>
        </div>
      )}
    </li>
  );
}

const Items = ({ label, items }: { label: string; items: NewItem[] }) => (
  <ul class="rows" aria-label={label}>
    {items.map((item, index) => (
      <Item key={`${idOf(item)}\n${index}`} item={item} />
    ))}
  </ul>
);

function Lists({ list: { items, omitted }, mayBeMore }: { list: List; mayBeMore: boolean }) {
  const fresh = items.filter(({ isNew }) => isNew);
  const earlier = items.filter(({ isNew }) => !isNew);
  const nothing = mayBeMore ? 'Nothing new in the notes read so far.' : 'Nothing new since you last looked.';
  return (
    <>
      {fresh.length ? <Items label="New" items={fresh} /> : <p class="nothing">{nothing}</p>}
      {omitted > 0 && (
        <p class="hint">
          And {omitted.toLocaleString('en')} more, which you can find under <a href="#/notes">Notes</a>.
        </p>
      )}
      {earlier.length > 0 && (
        <>
          <div class="left-off">
            You left off here
            <hr aria-label="You left off here" />
          </div>
          <Items label="Seen before" items={earlier} />
        </>
      )}
    </>
  );
}

const nameOf = ({ name, listedAt }: Behind) =>
  `r/${name} (${listedAt ? `last read ${relativeTime(listedAt)}` : 'never read'})`;

function whyBehind(problem: Problem) {
  if (problem.kind !== 'rate-limited' || !problem.retryAt) return causeOf(problem);
  return `The requests that are left are kept for notes and bans. Check again after ${clockTime(problem.retryAt)}.`;
}

function NotUpToDate({ behind }: { behind: Behind[] }) {
  return [...groupBy(behind, ({ problem }) => whyBehind(problem))].map(([why, subreddits]) => {
    const names = subreddits.map(nameOf);
    const more = names.slice(MOST_NAMED);
    return (
      <div key={why} class="notice">
        Not up to date: {names.slice(0, MOST_NAMED).join(', ')}. {why}
        {more.length > 0 && (
          <details>
            <summary>And {plural(more.length, 'more subreddit')}</summary>
            {more.join(', ')}
          </details>
        )}
      </div>
    );
  });
}

export function NewNotes({ settings }: { settings: Settings }) {
  const { list, isChecking, behind, problem, checkAgain } = useNewNotes(settings.disabled);
  return (
    <section class="card new-notes">
      <div class="row">
        <h2>New from your teammates</h2>
        <span class="actions">
          <span class="hint" role="status">
            {isChecking && 'Asking Reddit…'}
          </span>
          <Button onClick={() => isChecking || checkAgain()}>Check again</Button>
        </span>
      </div>
      <Trouble problem={problem} />
      <NotUpToDate behind={behind} />
      {list && <Lists list={list} mayBeMore={isChecking || behind.length > 0 || Boolean(problem)} />}
    </section>
  );
}
