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
  /** It has come back as a new entry. */
  onReplaced(): void;
}

/** Without an index, it is for all the lines. */
type Answer = { request: 'retry' | 'discard'; index?: number };

const idOf = ({ index }: Line) => String(index);

function OneAlert({ entry, isOpen, onAnswer, onReplaced }: Props) {
  const { id, account, left, problem, action = 'Put back' } = entry;
  const { subreddit = '', lines = [] } = entry.details ?? {};
  const { attempt, failure } = useAttempts();
  const [held, setHeld] = useState<Held<Line>[]>([]);
  const [last, setLast] = useState<Answer>();

  function answer(request: Answer['request'], line?: Held<Line>) {
    const index = line?.item.index;
    focusRow();
    onAnswer();
    setLast({ request, index });
    if (line) setHeld(holding(held, line));
    attempt(() => ask(request, { id, index }));
  }

  async function undiscard() {
    focusRow();
    setLast(undefined);
    await ask('undiscard', { id, index: last?.index });
    if (!isOpen) onReplaced();
  }

  const copy = (line?: Line) => (line ? navigator.clipboard.writeText(line.text) : copyAll(entry));
  const buttons = (line?: Held<Line>) => (
    <span class="actions">
      <Button kind="quiet" onClick={() => answer('retry', line)}>
        {line?.item.action ?? action}
      </Button>
      <Button kind="quiet" onClick={() => attempt(() => copy(line?.item))}>
        Copy
      </Button>
      <Button kind="quiet" onClick={() => answer('discard', line)}>
        Discard
      </Button>
    </span>
  );
  const answered = (index?: number) => (
    <span class="actions">
      {last?.request === 'discard' && last.index === index && (
        <Button kind="quiet" onClick={() => attempt(undiscard)}>
          Undo
        </Button>
      )}
      <span class="hint fate">Answered</span>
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
            {answered(line.index)}
          </div>
        ),
      )}
      {left > lines.length && (
        <div class="row change">
          <p class="hint">
            and {plural(left - lines.length, 'more change')}. For all {left.toLocaleString('en')} at once:
          </p>
          {isOpen ? buttons() : answered()}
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
            onAnswer={() => setHeld(holding(held, { id: entry.id, item: entry, position }))}
            onReplaced={() => setHeld((all) => all.filter(({ id }) => id !== entry.id))}
          />
        ))}
      </ul>
    </div>
  );
}
