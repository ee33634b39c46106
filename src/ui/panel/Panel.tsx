import { useRef, useState } from 'preact/hooks';
import { ask, type View } from '../../messages';
import type { Settings } from '../../settings';
import { useLoaded } from '../hooks';
import { Alert, Button } from '../parts';
import { Elsewhere } from './Elsewhere';
import { type Subject, UserNotes } from './UserNotes';

interface Props extends Subject {
  settings: Settings;
  initial?: View;
  onClose?(): void;
  /** Opens Reddit's own card, where the panel has taken the click that would have. */
  onCard?(): void;
}

/** A user's notes, starting in `subreddit`; where that is not one of ours, in the first that is. */
export function Panel({ user, subreddit: start, link, settings, initial, onClose, onCard }: Props) {
  const [picked, setPicked] = useState(start);
  const loaded = useLoaded(() => ask('account', { fresh: false }), []);
  // The last account is kept through a sign-out, so that what was typed stays on screen.
  const known = useRef(initial && { name: initial.account, subreddits: [initial.subreddit] });
  known.current = loaded.value ?? known.current;
  const account = known.current;
  const choices = account?.subreddits.filter((name) => !settings.disabled.includes(name.toLowerCase())) ?? [];
  const subreddit = choices.find((name) => name.toLowerCase() === picked.toLowerCase()) ?? choices[0];
  const isStart = subreddit?.toLowerCase() === start.toLowerCase();

  return (
    <div class="panel">
      <header>
        <a href={`https://www.reddit.com/user/${user}/`} title="Open profile">
          u/{user}
        </a>
        {subreddit && (
          <select aria-label="Subreddit" value={subreddit} onChange={(event) => setPicked(event.currentTarget.value)}>
            {choices.map((name) => (
              <option key={name} value={name}>
                r/{name}
              </option>
            ))}
          </select>
        )}
        {onCard && (
          <Button kind="quiet" label="Reddit’s mod card" onClick={onCard}>
            Mod card
          </Button>
        )}
        {onClose && (
          <Button kind="quiet" label="Close" onClick={onClose}>
            ×
          </Button>
        )}
      </header>
      {account && subreddit ? (
        <div class="panel" key={`${account.name}/${subreddit}`}>
          <UserNotes
            {...{ user, subreddit, settings }}
            account={account.name}
            others={choices.filter((name) => name !== subreddit)}
            link={isStart ? link : null}
            initial={isStart ? initial : undefined}
            onSaved={settings.closeAfterSaving ? onClose : undefined}
          />
          {choices.length > 1 && (
            <Elsewhere user={user} except={[subreddit.toLowerCase(), ...settings.disabled]} onPick={setPicked} />
          )}
        </div>
      ) : (
        <Alert>
          {loaded.problem?.message ?? (account && 'This account moderates no subreddit where Sidenote is on.')}
        </Alert>
      )}
    </div>
  );
}
