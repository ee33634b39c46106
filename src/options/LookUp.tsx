import { useEffect, useRef, useState } from 'preact/hooks';
import { USERNAME } from '../codec/note';
import { ask } from '../messages';
import type { Settings } from '../settings';
import { Panel } from '../ui/panel/Panel';
import { Alert } from '../ui/parts';
import { ignoreSecondPresses, isOnControl } from '../ui/presses';
import { useLoaded } from '../ui/useLoaded';
import { bareUsername } from './username';

interface Props {
  settings: Settings;
  /** Where to look first; empty for no preference. */
  subreddit: string;
  user?: string;
}

const LAST_LOOKED = 'last-looked-in';

/** The subreddit to open on: one that has notes on the user, else the one in view, else the one last looked in. */
async function whereToLook(user: string, inView: string) {
  const { subreddits, withoutWiki } = await ask('account', { fresh: false });
  const { noted } = await ask('whereNoted', { user });
  const usable = subreddits.filter((name) => !withoutWiki.includes(name));
  const among = (names: string[], wanted: string) => names.find((name) => name.toLowerCase() === wanted.toLowerCase());
  const last = localStorage.getItem(LAST_LOOKED) ?? '';
  return (
    among(noted, inView) ?? among(noted, last) ?? noted[0] ?? among(usable, inView) ?? among(usable, last) ?? usable[0]
  );
}

function Found({ settings, subreddit, user, onUser }: Required<Props> & { onUser(user: string): void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const [start, setStart] = useState<string>();
  // Toolbox finds a note only under the name as Reddit spells it, or in lower case. The notes do not wait for that.
  const { value: status } = useLoaded(() => ask('userStatus', { user }), [user]);
  const isUnknown = status?.state === 'deleted';
  const name = status && !isUnknown ? status.name : user.toLowerCase();

  useEffect(() => {
    whereToLook(user, subreddit)
      .catch(() => undefined)
      .then((found) => setStart(found ?? subreddit));
  }, [user, subreddit]);

  useEffect(() => {
    const lifetime = new AbortController();
    if (dialog.current) ignoreSecondPresses(dialog.current, isOnControl, lifetime.signal);
    return () => lifetime.abort();
  }, []);

  return (
    <>
      <dialog ref={dialog} open class="inline" aria-label={`Usernotes for u/${name}`}>
        {start !== undefined && (
          <Panel
            {...{ settings, onUser }}
            user={name}
            subreddit={start}
            link={null}
            onSubreddit={(picked) => localStorage.setItem(LAST_LOOKED, picked)}
          />
        )}
      </dialog>
      <Alert>{isUnknown && 'Reddit knows no such account: it is deleted, shadow-banned or misspelt.'}</Alert>
    </>
  );
}

/** Notes by name alone, for a user who is on no page at hand. */
export function LookUp({ settings, subreddit, user: given = '' }: Props) {
  const [typed, setTyped] = useState(given);
  /** Whose notes are shown. They go as soon as the box names somebody else. */
  const [user, setUser] = useState(given ? bareUsername(given) : undefined);
  const box = useRef<HTMLInputElement>(null);
  useEffect(() => box.current?.focus(), []);

  function lookUp(name: string) {
    setTyped(name);
    setUser(bareUsername(name));
  }

  const isName = user !== undefined && USERNAME.test(user);
  return (
    <>
      <form
        class="row look-up"
        onSubmit={(event) => {
          event.preventDefault();
          lookUp(typed);
        }}
      >
        <input
          ref={box}
          aria-label="Username"
          placeholder="Username"
          value={typed}
          spellcheck={false}
          onInput={(event) => {
            setTyped(event.currentTarget.value);
            setUser(undefined);
          }}
        />
        <button type="submit">Look up</button>
      </form>
      <Alert>{user !== undefined && !isName && 'A username has only letters, digits, “_” and “-”.'}</Alert>
      {isName && <Found key={user} {...{ settings, subreddit, user }} onUser={lookUp} />}
    </>
  );
}
