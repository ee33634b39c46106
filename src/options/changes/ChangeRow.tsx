import type { Note, NoteChange } from '../../codec/note';
import type { NoteType } from '../../codec/types';
import { ask, type RecentChange, type RecentChanges } from '../../messages';
import { plural } from '../../ui/format';
import { Alert, Button, Time } from '../../ui/parts';
import { focusRow } from '../inPlace';
import { ChangeLine, NoteWords } from '../manager/ChangeLine';
import { JobLine } from '../manager/jobs/JobLine';
import { type Job, startOnRecent } from '../manager/jobs/job';
import { useAttempts } from '../useAttempts';

const LINES_SHOWN = 3;

export interface ChangeInTeam {
  team: RecentChanges;
  change: RecentChange;
}

interface Props extends ChangeInTeam {
  account: string;
  /** What was started from this row. */
  job?: Job;
  onJob(job: Job): void;
}

function verbOf(change: NoteChange) {
  if (change.kind === 'move') return change.archived ? 'Archive' : 'Unarchive';
  return { add: 'Add', remove: 'Delete', edit: 'Edit' }[change.kind];
}

const STATES = { holds: 'Holds', unchecked: 'Not checked', 'maybe-saved': 'May have been saved' };

/** Whether the row asks for the moderator's eye. */
export const needsLook = ({ state }: RecentChange) => state === 'undone' || state === 'maybe-saved';

function stateOf({ state, count, undoneCount, explanation }: RecentChange) {
  if (state !== 'undone') return STATES[state];
  if (explanation) return 'Needs your answer';
  if (undoneCount === count) return 'No longer holds';
  return `${undoneCount.toLocaleString('en')} no longer ${undoneCount === 1 ? 'holds' : 'hold'}`;
}

function WikiNow({ notes, types }: { notes: Note[]; types: NoteType[] }) {
  if (!notes.length) return <p class="hint state">The wiki now has no such note.</p>;
  return notes.map((note) => (
    <p key={note} class="hint state">
      The wiki now has: <NoteWords note={note} types={types} /> ({note.archived ? 'archived' : 'not archived'})
    </p>
  ));
}

function Lines({ change: recent, types }: { change: RecentChange; types: NoteType[] }) {
  const { lines, state, count, undoneCount, explanation } = recent;
  const wasCompared = state === 'undone' && !explanation;
  const draw = ({ change, now }: RecentChange['lines'][number], i: number) => (
    <div key={i}>
      <p>
        {verbOf(change)} · <ChangeLine change={change} types={types} />
      </p>
      {wasCompared && <WikiNow notes={now} types={types} />}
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

const Facts = ({ state, savedSince, keepsBoth, explanation }: RecentChange) => (
  <>
    {explanation && <p class="hint">{explanation}</p>}
    {state === 'unchecked' && (
      <p class="hint">Its page could not be read, or another change to the note is on its way.</p>
    )}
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
  const { id, state, action = 'Put back', alerts, lines } = change;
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
        state !== 'maybe-saved' && <Button onClick={() => start('undo', 'Undo')}>Undo</Button>
      )}
      {state === 'maybe-saved' && (
        <a href={`#/notes/${subreddit}?q=${encodeURIComponent(`u/${lines[0]?.change.note.user}`)}`}>
          See what the wiki has
        </a>
      )}
      {alerts.length > 0 && (
        <Button kind="quiet" onClick={() => attempt(dismiss)}>
          {change.explanation ? 'Discard' : 'Dismiss the alert'}
        </Button>
      )}
      <Alert>{failure?.message}</Alert>
    </div>
  );
}

export function ChangeRow(props: Props) {
  const { team, change, job, onJob } = props;
  const { time, count } = change;
  return (
    <li class={job ? 'recent acted' : 'recent'} tabIndex={-1}>
      <div class="row">
        <a href={`#/notes/${team.subreddit}`}>r/{team.subreddit}</a>
        <span class="hint">
          <Time time={time} />
          {count > 1 && `, ${plural(count, 'change')}`}
        </span>
        <span class={needsLook(change) ? 'tag state warning' : 'tag state'}>{stateOf(change)}</span>
      </div>
      <Lines change={change} types={team.types} />
      <Facts {...change} />
      <div class="answer">{job ? <JobLine job={job} onUndo={onJob} /> : <Buttons {...props} />}</div>
    </li>
  );
}
