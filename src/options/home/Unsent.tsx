import { useState } from 'preact/hooks';
import { ask } from '../../messages';
import { type Problem, problemOf } from '../../problems';
import { plural } from '../../ui/format';
import { useLoaded } from '../../ui/hooks';
import { Alert } from '../../ui/parts';
import { UnsentActions } from '../../ui/UnsentActions';

const LINES_SHOWN = 5;

async function textOf(id: string) {
  const entries = await ask('unsent', { maxLines: Number.MAX_SAFE_INTEGER });
  const lines = entries.find((entry) => entry.id === id)?.details?.lines ?? [];
  return lines.map(({ what, text }) => (lines.length === 1 && text ? text : `${what} ${text}`)).join('\n');
}

export function Unsent() {
  const { value: entries } = useLoaded(
    () => ask('unsent', { maxLines: LINES_SHOWN }),
    [],
    () => true,
  );
  const [failure, setFailure] = useState<Problem>();
  if (!entries?.length) return null;
  return (
    <section class="card" aria-labelledby="unsent">
      <h2 id="unsent">Unsent notes</h2>
      <Alert>{failure?.message}</Alert>
      <ul class="rows">
        {entries.map(({ id, account, problem, left, details }) => (
          <li key={id}>
            {details ? (
              <>
                <div class="row">
                  <a href={`#/notes/${details.subreddit}${problem?.kind === 'full' ? '/overview' : ''}`}>
                    r/{details.subreddit}
                  </a>
                  <span class="hint">as u/{account}</span>
                  <span class="actions">
                    <UnsentActions
                      waiting={{ id, problem }}
                      text={() => textOf(id)}
                      onError={(error) => setFailure(problemOf(error))}
                    />
                  </span>
                </div>
                {details.lines.map(({ what, text }) => (
                  <p key={what + text} class="text">
                    <b>{what}</b> {text}
                  </p>
                ))}
                {left > LINES_SHOWN && <p class="hint">and {plural(left - LINES_SHOWN, 'more change')}</p>}
                <p class={problem ? 'alert' : 'hint'}>{problem?.message ?? 'Saving…'}</p>
              </>
            ) : (
              <p>
                {plural(left, 'change')} made as u/{account}. Sign in as that account to see or send{' '}
                {left === 1 ? 'it' : 'them'}.
              </p>
            )}
          </li>
        ))}
      </ul>
    </section>
  );
}
