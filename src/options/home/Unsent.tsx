import { useState } from 'preact/hooks';
import { decodeEntities } from '../../codec/entities';
import { ask, type Unsent as Entry } from '../../messages';
import { type Problem, problemOf } from '../../problems';
import { plural } from '../../ui/format';
import { useLoaded } from '../../ui/hooks';
import { UnsentActions } from '../../ui/panel/UnsentActions';
import { Alert } from '../../ui/parts';

const LINES_SHOWN = 5;

async function textOf(id: string) {
  const entries = await ask('unsent', { maxLines: Number.MAX_SAFE_INTEGER });
  const lines = entries.find((entry) => entry.id === id)?.details?.lines ?? [];
  return lines.map(({ what, text }) => (lines.length === 1 && text ? text : `${what} ${text}`)).join('\n');
}

function Changes({ id, account, problem, left, details, onError }: Entry & { onError(error: unknown): void }) {
  if (!details) {
    return (
      <p>
        {plural(left, 'change')} made as u/{account}. Sign in as that account to see or send{' '}
        {left === 1 ? 'it' : 'them'}.
      </p>
    );
  }
  const { subreddit, lines } = details;
  const isOneByOne = lines.some(({ index }) => index !== undefined);
  const actions = (text: () => string | Promise<string>, index?: number) => (
    <span class="actions">
      <UnsentActions waiting={{ id, index, problem }} text={text} onError={onError} />
    </span>
  );
  return (
    <>
      <div class="row">
        <a href={`#/notes/${subreddit}${problem?.kind === 'full' ? '/overview' : ''}`}>r/{subreddit}</a>
        <span class="hint">as u/{account}</span>
        {!isOneByOne && actions(() => textOf(id))}
      </div>
      {lines.map(({ what, text, index, instead }) => (
        <fieldset key={`${index}${what}${text}`} class="row change" aria-label={what}>
          <p class="text">
            <b>{what}</b> {text}
            {instead && (
              <span class="hint">
                <br />
                The wiki now has: <bdi>{decodeEntities(instead.text)}</bdi> ({instead.type ?? 'no type'})
              </span>
            )}
          </p>
          {index !== undefined && actions(() => text, index)}
        </fieldset>
      ))}
      {left > lines.length && (
        <div class="row change">
          <p class="hint">
            and {plural(left - lines.length, 'more change')}. {isOneByOne && `For all ${left} at once:`}
          </p>
          {isOneByOne && actions(() => textOf(id))}
        </div>
      )}
      <p class={problem ? 'alert' : 'hint'}>{problem?.message ?? 'Saving…'}</p>
    </>
  );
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
        {entries.map((entry) => (
          <li key={entry.id}>
            <Changes {...entry} onError={(error) => setFailure(problemOf(error))} />
          </li>
        ))}
      </ul>
    </section>
  );
}
