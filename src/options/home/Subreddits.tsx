import { useEffect, useState } from 'preact/hooks';
import type { NoteType } from '../../codec/types';
import { ask, type Output, onEvent } from '../../messages';
import { problem, problemOf } from '../../problems';
import { type Settings, updateSettings } from '../../settings';
import { plural } from '../../ui/format';
import { useTask } from '../../ui/hooks';
import { NEARLY_FULL } from '../../ui/panel/Notices';
import { Button } from '../../ui/parts';
import { messageOnce } from '../Trouble';

interface Props {
  account: Output<'account'>;
  settings: Settings;
  onTypes(types: NoteType[]): void;
}

/** Without a `count`, no copy of the notes is kept. */
type Status = { count?: string; warning?: string };

function statusOf({ count, problem, wasPublic, fullness }: Output<'count'>): Status {
  const warnings = [
    problem && messageOnce(problem),
    wasPublic && 'A notes page was public; Sidenote has made it moderator-only.',
    fullness && fullness >= NEARLY_FULL && `The page is ${Math.floor(fullness * 100)}% full.`,
  ];
  return {
    count: count === null || (problem && !count) ? undefined : plural(count, 'note'),
    warning: warnings.find((warning) => typeof warning === 'string'),
  };
}

export function Subreddits({ account: { subreddits, withoutWiki }, settings, onTypes }: Props) {
  const [statuses, setStatuses] = useState(new Map<string, Status | undefined>());
  const setStatus = (name: string, status?: Status) => setStatuses((known) => new Map(known).set(name, status));
  const isOn = (name: string) => !settings.disabled.includes(name.toLowerCase());

  function shown(name: string) {
    if (!isOn(name)) return { count: 'Off' };
    return withoutWiki.includes(name) ? { count: '', warning: problem('no-permission').message } : statuses.get(name);
  }

  /** Reddit is asked only with `load`: a request for each subreddit would use up the rate limit. */
  async function count(subreddit: string, load: boolean) {
    if (load) setStatus(subreddit, { count: '…' });
    try {
      const counted = await ask('count', { subreddit, load });
      setStatus(subreddit, statusOf(counted));
      onTypes(counted.types);
    } catch (error) {
      setStatus(subreddit, { warning: messageOnce(problemOf(error)) });
    }
  }

  useEffect(() => onEvent((event) => event.event === 'changed' && setStatus(event.subreddit)), []);

  // One at a time, so that 158 kept pages do not fill the worker's memory.
  const next = subreddits.find((name) => !shown(name));
  useTask(() => (next ? count(next, false) : undefined), [next, statuses]);

  function turn(name: string, on: boolean) {
    const lower = name.toLowerCase();
    updateSettings(({ disabled }) => ({
      disabled: disabled.filter((other) => other !== lower).concat(on ? [] : lower),
    }));
  }

  return (
    <section class="card">
      <h2>Your subreddits</h2>
      {!subreddits.length && <p class="hint">This account moderates no subreddit.</p>}
      <ul class="rows">
        {subreddits.map((name) => {
          const status = shown(name) ?? { count: '…' };
          return (
            <li key={name}>
              <div class="row">
                <input
                  type="checkbox"
                  role="switch"
                  aria-label={`Sidenote in r/${name}`}
                  aria-checked={isOn(name)}
                  checked={isOn(name)}
                  onChange={(event) => turn(name, event.currentTarget.checked)}
                />
                <a href={`#/notes/${name}`}>r/{name}</a>
                <span class="actions hint">
                  {status.count ?? (
                    <Button kind="quiet" label={`Count notes in r/${name}`} onClick={() => count(name, true)}>
                      Count notes
                    </Button>
                  )}
                </span>
              </div>
              {status.warning && <p class="alert">{status.warning}</p>}
            </li>
          );
        })}
      </ul>
    </section>
  );
}
