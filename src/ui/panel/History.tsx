// The upper half of the panel: what is known about the user.
import type { ComponentProps, Ref } from 'preact';
import { keyOf } from '../../codec/note';
import type { Restriction, RestrictionKind } from '../../messages';
import { isPassing } from '../../problems';
import { plural } from '../format';
import { Button, Quiet } from '../parts';
import { isInTurn, NoteItem } from './NoteItem';
import { explained } from './Notices';
import { Timeline } from './Timeline';
import type { UserData } from './useUser';

interface Props {
  data: UserData;
  timeline: Omit<ComponentProps<typeof Timeline>, 'view' | 'notes' | 'actions'>;
  list: Ref<HTMLDivElement>;
  restrictions: Restriction[];
  /** The one that the form is about to lift. */
  lifts?: RestrictionKind;
  onLift(kind: RestrictionKind): void;
}

/** Never reads as a clean record while a part of that is unknown. */
export function summaryOf({ view, wiki, notes, record, naming }: UserData) {
  let count = notes.length ? plural(notes.length, 'note') : 'No notes yet';
  if (!view || view.isUnread) count = view || wiki.problem ? 'Notes not read' : 'Loading…';
  const parts = [count, ...(record?.summary ?? [])];
  if (!record) parts.push('Reddit’s record…');
  if (naming[0]) parts.push(`named in ${plural(naming.length, 'note')} on others`);
  return parts.join(' · ');
}

function Gap({ data: { record, view, notes, fetchRecord }, timeline }: Props) {
  const problem = record?.problem;
  if (record?.isLeftOut) {
    return (
      <p class="hint">
        Reddit’s record of bans and removals was left out, to save requests.{' '}
        <Button
          onClick={() => {
            fetchRecord();
            timeline.onUnfold();
          }}
        >
          Load Reddit’s record
        </Button>
      </p>
    );
  }
  if (!problem) return null;
  // Where the alert below tells of the same outage or limit, once is enough.
  const isTold = [view?.problem, ...notes.map(({ waiting }) => waiting && !isInTurn(waiting) && waiting.problem)].some(
    (other) => other && other.kind === problem.kind && isPassing(other),
  );
  return <p class="hint">Reddit’s own mod notes could not be loaded. {!isTold && explained(problem)}</p>;
}

export function History(props: Props) {
  const { data, timeline, list, restrictions, lifts, onLift } = props;
  const { view, notes, record, naming } = data;
  const { onUser } = timeline;
  return (
    <>
      <p class="summary still" aria-live="polite">
        {summaryOf(data)}
      </p>
      <div class="known still">
        <div ref={list} class="history">
          {view && <Timeline key={view.subreddit} {...timeline} {...{ view, notes }} actions={record?.actions ?? []} />}
          {view &&
            naming.map((note) => (
              <section key={keyOf(note)} class="other">
                <Quiet onClick={() => onUser(note.user)}>On another account: u/{note.user}</Quiet>
                <ul class="notes">
                  <NoteItem {...{ note, onUser }} types={view.types} />
                </ul>
              </section>
            ))}
        </div>
        <Gap {...props} />
        {restrictions.map(({ kind, text, mayLift }) => (
          <p key={kind} class="notice warning">
            {text} {mayLift && lifts !== kind && <Button onClick={() => onLift(kind)}>Lift {kind}</Button>}
          </p>
        ))}
      </div>
    </>
  );
}
