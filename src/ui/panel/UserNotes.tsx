import type { ComponentChildren } from 'preact';
import { useCallback, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { ask, type View } from '../../messages';
import { type Problem, problemOf } from '../../problems';
import type { Settings } from '../../settings';
import { Quiet } from '../parts';
import { Elsewhere } from './Elsewhere';
import { History, summaryOf } from './History';
import { historyAsMarkdown } from './markdown';
import { NoteForm } from './NoteForm';
import { Outcomes, savedIn } from './Outcomes';
import { KINDS, pressOf, type Setting } from './press';
import type { Subject } from './subject';
import { type Report, useDeeds } from './useDeeds';
import { useForm } from './useForm';
import { type Copy, useSending } from './useSending';
import { useStill } from './useStill';
import { useUser } from './useUser';

interface Props extends Subject {
  account: string;
  /** This is the subreddit that the panel opened on. */
  isStart: boolean;
  /** The moderator's other subreddits. */
  others: string[];
  settings: Settings;
  initial?: View;
  /** Draws the panel's header, with this button in it. */
  header(button: ComponentChildren): ComponentChildren;
  onSubreddit(subreddit: string): void;
  onUser(user: string): void;
  /** A note was saved, with nothing beside it whose outcome must be seen. */
  onSaved?(): void;
}

/** One user's history in one subreddit, and the form that adds to it. */
export function UserNotes(props: Props) {
  const { user, subreddit, account, others, onUser } = props;
  const [form, dispatch] = useForm(account, subreddit, user);
  const data = useUser(
    props,
    KINDS.filter((kind) => form.ticks[kind]),
  );
  const { view, team, setup, record, notes, restrictions } = data;
  const still = useStill(data.hasLoaded);
  /** What the last thing that the moderator did has come to. */
  const [last, setLast] = useState<{ report?: Report; refusal?: Problem }>({});
  const box = useRef<HTMLTextAreaElement>(null);
  const list = useRef<HTMLDivElement>(null);
  const focusBox = useCallback(() => box.current?.focus({ preventScroll: true }), []);
  useLayoutEffect(focusBox, [focusBox]);

  const setting: Setting = { ...props, team, restrictions, refusals: setup?.refusals ?? {} };
  const press = pressOf(form, setting);

  async function settle(request: Promise<unknown>) {
    focusBox();
    try {
      await request;
    } catch (error) {
      setLast({ refusal: problemOf(error) });
      return false;
    }
    setLast({});
    await data.showChange().catch(() => {});
    return true;
  }

  const { deeds, put, perform, undo } = useDeeds(subreddit, settle, (report) => setLast({ report }));

  const { send, forget, ...sent } = useSending({
    setting,
    dispatch,
    onRefused: (refusal) => setLast({ refusal }),
    onTaken(changed, id, { request, alsoIn }, edited) {
      data.wiki.reload(changed);
      still.release();
      setLast({ report: edited ?? savedIn(subreddit, id) });
      if (edited) put(edited.note, edited);
      else list.current?.scroll(0, 0);
      if (!request.orders[0] && !alsoIn[0]) props.onSaved?.();
    },
  });

  function save() {
    if (!press.fault) focusBox();
    send(form, press);
  }

  function writeIn(other: string) {
    props.onSubreddit(other);
    focusBox();
  }

  function reopen(copy: Copy) {
    forget(copy);
    writeIn(copy.subreddit);
    dispatch({ did: 'get back', sent: { ...copy.form, ticks: {} } });
  }

  async function copyHistory() {
    const entries = [...notes, ...(record?.actions ?? [])];
    const text = historyAsMarkdown(`u/${user} in r/${subreddit}`, summaryOf(data), entries, view?.types ?? []);
    const report = {
      what: '',
      done: 'History copied. It is private: paste it only where moderators alone can read it.',
    };
    if (await settle(navigator.clipboard.writeText(text))) setLast({ report });
  }

  function act(event: Parameters<typeof dispatch>[0]) {
    dispatch(event);
    focusBox();
  }

  function onUnfold() {
    still.release();
    focusBox();
  }

  return (
    <div ref={still.ref} class="panel" onPointerMove={still.hold} onPointerLeave={still.release}>
      {props.header(<Quiet onClick={copyHistory}>Copy history</Quiet>)}
      <History
        {...{ data, list, restrictions }}
        lifts={form.ticks.lifts}
        onLift={(lifts) => act({ did: 'lift', kind: lifts })}
        timeline={{
          ...{ user, deeds, perform, settle, onUser, onUnfold },
          isHeld: still.isHeld,
          mayCopy: !setup?.refusals.copy && !setup?.refusals.reddit,
          onUndo: undo,
          onEdit: (note) => act({ did: 'begin edit', note, subreddit }),
        }}
      />
      <Outcomes
        {...{ account, subreddit, data, focusBox, ...last, ...sent }}
        onReopen={reopen}
        go={(route) => settle(ask('openOptions', { route }))}
      />
      <NoteForm {...{ form, dispatch, press, setting, setup, others, box, focusBox }} onSave={save} />
      {others[0] && <Elsewhere key={subreddit} user={user} subreddits={others} onPick={writeIn} />}
    </div>
  );
}
