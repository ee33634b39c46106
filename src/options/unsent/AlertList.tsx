import { useState } from 'preact/hooks';
import { ask, type Unsent } from '../../messages';
import { plural } from '../../ui/format';
import { Alert, Button } from '../../ui/parts';
import { focusRow, type Held, holding, inPlace } from '../inPlace';
import { useAttempts } from '../useAttempts';
import { copyAll, type Line, LineText, Place } from './parts';

interface Props {
  entry: Unsent;
  /** False once all of it has been answered. */
  isOpen: boolean;
  onAnswer(): void;
}

const idOf = ({ index }: Line) => String(index);

function OneAlert({ entry, isOpen, onAnswer }: Props) {
  const { id, account, left, problem, action = 'Put back' } = entry;
  const { subreddit = '', lines = [] } = entry.details ?? {};
  const { attempt, failure } = useAttempts();
  const [held, setHeld] = useState<Held<Line>[]>([]);

  /** Without a line, the answer is for all of them. */
  function answer(request: 'retry' | 'discard', line?: Held<Line>) {
    focusRow();
    onAnswer();
    if (line) setHeld((others) => holding(others, line));
    attempt(() => ask(request, { id, index: line?.item.index }));
  }

  const buttons = (line?: Held<Line>) => (
    <span class="actions">
      <Button kind="quiet" onClick={() => answer('retry', line)}>
        {action}
      </Button>
      <Button
        kind="quiet"
        onClick={() => attempt(() => (line ? navigator.clipboard.writeText(line.item.text) : copyAll(entry)))}
      >
        Copy
      </Button>
      <Button kind="quiet" onClick={() => answer('discard', line)}>
        Discard
      </Button>
    </span>
  );

  return (
    <li tabIndex={-1}>
      <div class="row">
        <Place {...{ subreddit, account }} />
      </div>
      {inPlace(lines, held, idOf).map((line, position) =>
        isOpen && lines.includes(line) ? (
          <fieldset key={line.index} class="row change" aria-label={line.what}>
            <LineText {...line} />
            {buttons({ id: idOf(line), item: line, position })}
          </fieldset>
        ) : (
          <div key={line.index} class="row change answered">
            <LineText {...line} />
            <span class="actions hint">Answered</span>
          </div>
        ),
      )}
      {isOpen && left > lines.length && (
        <div class="row change">
          <p class="hint">
            and {plural(left - lines.length, 'more change')}. For all {left.toLocaleString('en')} at once:
          </p>
          {buttons()}
        </div>
      )}
      <p class={isOpen ? 'alert' : 'alert spacer'}>{problem?.message}</p>
      <Alert>{failure?.message}</Alert>
    </li>
  );
}

/** Changes that no longer hold, or could not be made. Each is made again only if the moderator asks. */
export function AlertList({ entries }: { entries: Unsent[] }) {
  const [held, setHeld] = useState<Held<Unsent>[]>([]);
  const shown = inPlace(entries, held, ({ id }) => id);
  if (!shown.length) return null;
  return (
    <div class="card">
      <div class="row">
        <h2>Alerts</h2>
        <a class="actions" href="#/changes">
          See your recent changes
        </a>
      </div>
      <ul class="rows">
        {shown.map((entry, position) => (
          <OneAlert
            key={entry.id}
            entry={entry}
            isOpen={entries.includes(entry)}
            onAnswer={() => setHeld((others) => holding(others, { id: entry.id, item: entry, position }))}
          />
        ))}
      </ul>
    </div>
  );
}
