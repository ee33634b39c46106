import { useEffect, useRef, useState } from 'preact/hooks';
import { USERNAME } from '../codec/note';
import { ask } from '../messages';
import type { Settings } from '../settings';
import { Panel } from '../ui/panel/Panel';
import { Alert } from '../ui/parts';
import { bareUsername } from './username';

interface Props {
  settings: Settings;
  subreddit: string;
  user?: string;
}

/** Notes by name alone, for a user who is on no page at hand. */
export function LookUp({ settings, subreddit, user: given = '' }: Props) {
  const [found, setFound] = useState<{ user?: string; warning?: string }>({});
  const box = useRef<HTMLInputElement>(null);

  async function lookUp() {
    const typed = box.current?.value ?? '';
    const user = bareUsername(typed);
    if (!USERNAME.test(user)) return setFound({ warning: 'A username has only letters, digits, “_” and “-”.' });
    // Toolbox finds a note only under the name as Reddit spells it, or in lower case.
    const status = await ask('userStatus', { user }).catch(() => undefined);
    if (box.current?.value !== typed) return;
    const isKnown = status && status.state !== 'deleted';
    const warning =
      status && !isKnown ? 'Reddit knows no such account: it is deleted, shadow-banned or misspelt.' : undefined;
    setFound({ user: isKnown ? status.name : user.toLowerCase(), warning });
  }

  useEffect(() => (given ? void lookUp() : box.current?.focus()), []);

  return (
    <>
      <form
        class="row look-up"
        onSubmit={(event) => {
          event.preventDefault();
          lookUp();
        }}
      >
        <input ref={box} aria-label="Username" placeholder="Username" defaultValue={given} spellcheck={false} />
        <button type="submit">Look up</button>
      </form>
      <Alert>{found.warning}</Alert>
      {found.user && (
        <dialog open class="inline" aria-label={`Usernotes for u/${found.user}`}>
          <Panel key={found.user} user={found.user} subreddit={subreddit} link={null} settings={settings} />
        </dialog>
      )}
    </>
  );
}
