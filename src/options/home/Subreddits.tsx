import { useState } from 'preact/hooks';
import type { NoteType } from '../../codec/types';
import { ask, type Output } from '../../messages';
import { problem } from '../../problems';
import { type Settings, updateSettings } from '../../settings';
import { plural } from '../../ui/format';
import type { Answer } from '../../ui/loader';
import { NEARLY_FULL } from '../../ui/panel/Notices';
import { Button } from '../../ui/parts';
import { changeIn, useEachLoaded } from '../../ui/useLoaded';
import { hasLoss, WipeNotice } from '../../ui/WipeNotice';
import { Remedy } from '../Remedy';
import { go } from '../route';
import { messageOnce } from '../Trouble';

interface Props {
  account: Output<'account'>;
  settings: Settings;
  onTypes(types: NoteType[]): void;
}

type Counted = Answer<Output<'count'>>;

function Warning({ subreddit, answer: { value, problem: failure } }: { subreddit: string; answer: Counted }) {
  if (hasLoss(value)) {
    return (
      <div class="alert">
        <WipeNotice view={value} go={go} />
      </div>
    );
  }
  const trouble = failure ?? value?.problem;
  if (trouble) {
    return (
      <p class="alert">
        {messageOnce(trouble)} <Remedy problem={trouble} subreddit={subreddit} />
      </p>
    );
  }
  if (value?.wasPublic) return <p class="alert">A notes page was public; Sidenote has made it moderator-only.</p>;
  if (!value?.fullness || value.fullness < NEARLY_FULL) return null;
  return (
    <p class="alert">
      The page is {Math.floor(value.fullness * 100)}% full. <Remedy problem={problem('full')} subreddit={subreddit} />
    </p>
  );
}

function Count({ subreddit, answer, onCount }: { subreddit: string; answer?: Counted; onCount(): void }) {
  if (!answer) return '…';
  const { count = null, problem } = answer.value ?? {};
  if (count || (count === 0 && !problem)) return plural(count, 'note');
  return (
    <Button kind="quiet" label={`Count notes in r/${subreddit}`} onClick={onCount}>
      Count notes
    </Button>
  );
}

function turn(name: string, on: boolean) {
  const lower = name.toLowerCase();
  updateSettings(({ disabled }) => ({
    disabled: disabled.filter((other) => other !== lower).concat(on ? [] : lower),
  }));
}

export function Subreddits({ account: { subreddits, withoutWiki }, settings, onTypes }: Props) {
  const isOn = (name: string) => !settings.disabled.includes(name.toLowerCase());
  const counted = subreddits.filter((name) => isOn(name) && !withoutWiki.includes(name));
  // Reddit is asked only about these: a request for each subreddit would use up the rate limit.
  const [asked] = useState(() => new Set<string>());

  async function count(subreddit: string) {
    const answer = await ask('count', { subreddit, load: asked.delete(subreddit) });
    onTypes(answer.types);
    return answer;
  }
  const loader = useEachLoaded(counted, count, [], {
    staleOn: (event, name) => changeIn(name)(event),
    willDo: () => true,
  });

  function countNow(subreddit: string) {
    asked.add(subreddit);
    loader.reload(subreddit);
  }

  return (
    <section class="card">
      <h2>Your subreddits</h2>
      {!subreddits.length && <p class="hint">This account moderates no subreddit.</p>}
      <ul class="rows">
        {subreddits.map((name) => {
          const answer = loader.answers.get(name);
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
                  {!isOn(name) && 'Off'}
                  {counted.includes(name) && <Count subreddit={name} answer={answer} onCount={() => countNow(name)} />}
                </span>
              </div>
              {isOn(name) && withoutWiki.includes(name) && <p class="alert">{problem('no-permission').message}</p>}
              {answer && <Warning subreddit={name} answer={answer} />}
            </li>
          );
        })}
      </ul>
    </section>
  );
}
