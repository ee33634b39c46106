import type { NoteChange } from '../../codec/note';
import { DEFAULT_TYPES, type NoteType } from '../../codec/types';
import { ask, type RecentChange, type RecentChanges } from '../../messages';
import { plural } from '../../ui/format';
import { Alert, Button, Time } from '../../ui/parts';
import { focusRow } from '../inPlace';
import { ChangeLine, NoteWords } from '../manager/ChangeLine';
import { JobLine } from '../manager/jobs/JobLine';
import { type Job, startOnRecent } from '../manager/jobs/job';
import { useAttempts } from '../useAttempts';

const LINES_SHOWN = 3;

export interface Listed {
  team: RecentChanges;
  change: RecentChange;
}

interface Props extends Listed {
  account: string;
  /** What was started from this row. */
  job?: Job;
  onJob(job: Job): void;
}

function verbOf(change: NoteChange) {
  if (change.kind === 'move') return change.archived ? 'Archived' : 'Unarchived';
  return { add: 'Added', remove: 'Deleted', edit: 'Edited' }[change.kind];
}

function stateOf({ state, count, undoneCount }: RecentChange) {
  if (state === 'holds') return 'Holds';
  if (state === 'maybe-saved') return 'May have been saved';
  if (undoneCount === count) return 'No longer holds';
  return `${undoneCount.toLocaleString('en')} no longer ${undoneCount === 1 ? 'holds' : 'hold'}`;
}

function Lines({ change: { lines, state, count, undoneCount }, types }: { change: RecentChange; types: NoteType[] }) {
  const draw = ({ change, now }: RecentChange['lines'][number], i: number) => (
    <div key={i}>
      <p>
        {verbOf(change)} <ChangeLine change={change} types={types} />
      </p>
      {state !== 'holds' && !now.length && <p class="hint">The wiki now has no such note.</p>}
      {state !== 'holds' &&
        now.map((note) => (
          <p key={note} class="hint">
            The wiki now has: <NoteWords note={note} types={types} /> {note.archived && '(archived)'}
          </p>
        ))}
    </div>
  );
  const all = state === 'undone' ? undoneCount : count;
  return (
    <>
      {lines.slice(0, LINES_SHOWN).map(draw)}
      {lines.length > LINES_SHOWN && (
        <details>
          <summary class="hint">and {(all - LINES_SHOWN).toLocaleString('en')} more</summary>
          {lines.slice(LINES_SHOWN).map(draw)}
          {all > lines.length && <p class="hint">Only the first {lines.length} are shown.</p>}
        </details>
      )}
    </>
  );
}

const Facts = ({ state, savedSince, keepsBoth }: RecentChange) => (
  <>
    {state === 'maybe-saved' && (
      <p class="hint">You discarded this after it was sent, and the wiki’s history cannot tell whether it arrived.</p>
    )}
    {savedSince.map(({ id, author, time, reason }) => (
      <p key={id} class="hint">
        Saved since by {author ? `u/${author}` : 'an unknown moderator'}, <Time time={time} />
        {reason ? ': ' : ', with no reason given'}
        <bdi>{reason}</bdi>
      </p>
    ))}
    {keepsBoth && <p class="hint">If you make it again, both wordings will stay.</p>}
  </>
);

function Buttons({ account, team: { subreddit }, change, onJob }: Props) {
  const { id, state, action = 'Put back', alerts } = change;
  const { attempt, failure } = useAttempts();
  function start(request: 'undo' | 'redo', title: string) {
    focusRow();
    onJob(startOnRecent(request, account, title, { subreddit, id }));
  }
  async function dismiss() {
    focusRow();
    for (const alert of alerts) await ask('discard', { id: alert });
  }
  return (
    <div class="row">
      {state === 'undone' ? (
        <Button kind="primary" onClick={() => start('redo', action)}>
          {action}
        </Button>
      ) : (
        <Button onClick={() => start('undo', 'Undo')}>Undo</Button>
      )}
      {alerts.length > 0 && (
        <Button kind="quiet" onClick={() => attempt(dismiss)}>
          Dismiss the alert
        </Button>
      )}
      <Alert>{failure?.message}</Alert>
    </div>
  );
}

export function ChangeRow(props: Props) {
  const { team, change, job, onJob } = props;
  const { state, time, count } = change;
  return (
    <li class={job ? 'recent acted' : 'recent'} tabIndex={-1}>
      <div class="row">
        <a href={`#/notes/${team.subreddit}`}>r/{team.subreddit}</a>
        <span class="hint">
          <Time time={time} />
          {count > 1 && `, ${plural(count, 'change')}`}
        </span>
        <span class={state === 'holds' ? 'tag state' : 'tag state warning'}>{stateOf(change)}</span>
      </div>
      <Lines change={change} types={DEFAULT_TYPES} />
      <Facts {...change} />
      <div class="answer">{job ? <JobLine job={job} onUndo={onJob} /> : <Buttons {...props} />}</div>
    </li>
  );
}
