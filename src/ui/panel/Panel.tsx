import type { ComponentChildren } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { ask, type View } from '../../messages';
import type { Settings } from '../../settings';
import { Alert, Quiet } from '../parts';
import { useLoaded } from '../useLoaded';
import type { Subject } from './subject';
import { UserNotes } from './UserNotes';

interface Props extends Subject {
  settings: Settings;
  initial?: View;
  onClose?(): void;
  /** Opens Reddit's own card, where the panel has taken the click that would have. */
  onCard?(): void;
  /** Opens the panel of a user whom a note names. */
  onUser?(user: string): void;
  /** The moderator has chosen another subreddit. */
  onSubreddit?(subreddit: string): void;
}

/** A user's notes, starting in `subreddit`; where that is not one of ours, in the first that is. */
export function Panel(props: Props) {
  const { user, subreddit: start, link, item, settings, initial, onClose, onCard, onUser = () => {} } = props;
  const [picked, setPicked] = useState(start);
  const loaded = useLoaded(() => ask('account', { fresh: false }), []);
  // The last account is kept through a sign-out, so that what was typed stays on screen.
  const known = useRef(initial && { name: initial.account, subreddits: [initial.subreddit] });
  known.current = loaded.value ?? known.current;
  const account = known.current;
  const choices = account?.subreddits.filter((name) => !settings.disabled.includes(name.toLowerCase())) ?? [];
  const subreddit = choices.find((name) => name.toLowerCase() === picked.toLowerCase()) ?? choices[0];
  const isStart = subreddit?.toLowerCase() === start.toLowerCase();
  const others = choices.filter((name) => name !== subreddit);

  function pick(name: string) {
    setPicked(name);
    props.onSubreddit?.(name);
  }

  const header = (button?: ComponentChildren) => (
    <header>
      <a href={`https://www.reddit.com/user/${user}/`} target={onClose ? undefined : '_blank'} title="Open profile">
        u/{user}
      </a>
      {subreddit && (
        <select aria-label="Subreddit" value={subreddit} onChange={(event) => pick(event.currentTarget.value)}>
          {choices.map((name) => (
            <option key={name} value={name}>
              r/{name}
            </option>
          ))}
        </select>
      )}
      <span class="actions">
        {button}
        {onCard && (
          <Quiet label="Reddit’s mod card" onClick={onCard}>
            Mod card
          </Quiet>
        )}
      </span>
      {onClose && (
        <Quiet label="Close" onClick={onClose} isHarmless>
          ×
        </Quiet>
      )}
    </header>
  );

  if (!account || !subreddit) {
    return (
      <div class="panel">
        {header()}
        <Alert>
          {loaded.problem?.message ?? (account && 'This account moderates no subreddit where Sidenote is on.')}
        </Alert>
      </div>
    );
  }
  return (
    <UserNotes
      key={account.name}
      {...{ user, subreddit, link, settings, others, header, isStart, onUser }}
      account={account.name}
      item={isStart ? item : null}
      initial={isStart ? initial : undefined}
      onSubreddit={pick}
      onSaved={settings.closeAfterSaving ? onClose : undefined}
    />
  );
}
