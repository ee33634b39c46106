import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { decodeEntities } from '../../codec/entities';
import { newestFirst } from '../../codec/note';
import { ask, type Input, isOrphaned, type ShownNote, type View } from '../../messages';
import { ownProblem, type Problem, problemOf } from '../../problems';
import type { Settings } from '../../settings';
import { plural } from '../format';
import { concerns, useLoaded } from '../hooks';
import { Button } from '../parts';
import { useDraft } from './draft';
import { NoteForm } from './NoteForm';
import { explained, Notices } from './Notices';
import { useOutcomes } from './outcomes';
import { Timeline } from './Timeline';

export interface Subject {
  user: string;
  subreddit: string;
  /** What a new note links to, in stored form. */
  link: string | null;
}

interface Props extends Subject {
  account: string;
  /** The moderator's other subreddits. */
  others: string[];
  settings: Settings;
  /** Shown until the worker answers. */
  initial?: View;
  onSaved?(): void;
}

const LEAST_WAIT_MS = 2000;

/** One user's history in one subreddit, and the form that adds to it. */
export function UserNotes({ user, subreddit, link, account, others, settings, initial, onSaved }: Props) {
  const [opening] = useState(() => crypto.randomUUID());
  const wiki = useLoaded(() => ask('notes', { subreddit, users: [user] }), [], concerns(subreddit), initial);
  const reddit = useLoaded(() => ask('history', { subreddit, user, opening }), [], concerns(subreddit));
  const drafting = useDraft(account, subreddit, user);
  const outcomes = useOutcomes();
  const [failure, setFailure] = useState<Problem>();
  const [last, setLast] = useState<{ done?: string; undo?(): Promise<View | null> }>({});
  const box = useRef<HTMLTextAreaElement>(null);
  const history = useRef<HTMLDivElement>(null);
  const status = useRef<HTMLDivElement>(null);

  const view = wiki.value?.account === account ? wiki.value : undefined;
  const { notes: native = [], actions = [], summary = [], restrictions = [], problem } = reddit.value ?? {};
  const notes: ShownNote[] = view ? [...(view.notes[0] ?? []), ...native].sort(newestFirst) : [];
  const report = (error: unknown) => setFailure(problemOf(error));
  const sent = () => ({ id: crypto.randomUUID(), account, subreddit });
  const refresh = () => void ask('refresh', { subreddit, when: 'now' }).catch(() => {});

  useLayoutEffect(() => box.current?.focus({ preventScroll: true }), []);
  // The button that was pressed has gone with its note.
  useLayoutEffect(() => status.current?.querySelector('button')?.focus(), [last]);
  useEffect(refresh, []);

  const retryAt = view?.problem?.retryAt ?? problem?.retryAt;
  useEffect(() => {
    if (!retryAt) return;
    const timer = setTimeout(
      () => {
        refresh();
        reddit.reload();
      },
      Math.max(LEAST_WAIT_MS, retryAt - Date.now()),
    );
    return () => clearTimeout(timer);
  }, [retryAt]);

  async function submit(request: Promise<View | null>) {
    try {
      const changed = await request;
      if (changed) wiki.set(changed);
      setFailure(undefined);
      return true;
    } catch (error) {
      report(error);
      return false;
    }
  }

  async function makeChange(change: Input<'change'>['change'], done: string) {
    const input = { ...sent(), user, change };
    const undo = () =>
      change.kind === 'native-remove'
        ? ask('change', { ...sent(), user, change: { kind: 'native-add', note: change.note } })
        : ask('undo', { ...sent(), of: [input.id] });
    if (await submit(ask('change', input))) setLast({ done, undo });
  }

  async function undo() {
    setLast({});
    box.current?.focus();
    if (last.undo) setLast((await submit(last.undo())) ? { done: 'Undone.' } : last);
  }

  function edit(note: ShownNote) {
    drafting.update({ edit: { note, text: decodeEntities(note.text), type: note.type } });
    box.current?.focus();
  }

  const problems = [
    isOrphaned() ? ownProblem('updated') : failure,
    wiki.value && !view ? ownProblem('other-account', `u/${account}`) : wiki.problem,
    ...notes.map(({ waiting }) => waiting?.problem),
  ];
  const count = notes.length ? plural(notes.length, 'note') : 'No notes yet';
  return (
    <>
      <p class="summary" aria-live="polite">
        {[view && !view.isUnread ? count : view || wiki.problem ? 'Notes not read' : 'Loading…', ...summary].join(
          ' · ',
        )}
      </p>
      {restrictions.map(({ kind, text, mayLift }) => (
        <p key={kind} class="notice warning">
          {text}{' '}
          {mayLift && (
            <Button
              onClick={() => {
                outcomes.start({ doing: `Lifting the ${kind}`, run: () => ask('lift', { ...sent(), user, kind }) });
                box.current?.focus();
              }}
            >
              Lift {kind}
            </Button>
          )}
        </p>
      ))}
      <div ref={history} class="history">
        {view && <Timeline {...{ notes, actions, view }} onChange={makeChange} onEdit={edit} onError={report} />}
        {problem && <p class="hint">Reddit’s own mod notes could not be loaded. {explained(problem)}</p>}
      </div>
      <Notices view={view} problems={problems} go={(route) => ask('openOptions', { route }).catch(report)}>
        {outcomes.failures}
      </Notices>
      <div ref={status} role="status" class={last.undo || outcomes.others[0] ? 'notice' : 'unseen'}>
        {last.done} {last.undo && <Button onClick={undo}>Undo</Button>}
        {outcomes.others}
      </div>
      <NoteForm
        {...{ account, subreddit, user, link, view, others, restrictions, settings, drafting, box, submit }}
        onSaved={(jobs) => {
          outcomes.start(...jobs);
          if (!drafting.draft.edit) history.current?.scroll(0, 0);
          setLast(jobs[0] ? {} : { done: 'Saving the note.' });
          // A ban's outcome must be seen.
          if (!jobs[0]) onSaved?.();
        }}
      />
    </>
  );
}
