// Sends what the form shows, and remembers what each press set going.
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { editOf } from '../../codec/requirements';
import { ask, type OrderLine, type Outcome, type View } from '../../messages';
import { type Problem, problemOf } from '../../problems';
import type { Form, FormEvent } from './form';
import type { Press, Setting } from './press';
import type { Deed } from './useDeeds';

/** The note in one of the subreddits of "Also in…". */
export interface Copy extends Outcome {
  subreddit: string;
  /** The form that it came from. */
  form: Form;
}

const SECOND_PRESS_MS = 500;

interface Options {
  setting: Setting;
  dispatch(event: FormEvent): void;
  /** The worker has the note. `edited` is for its row, where the press saved an edit. */
  onTaken(view: View, id: string, press: Press, edited?: Deed): void;
  onRefused(problem: Problem): void;
}

function editedBy(id: string, { request: { account, subreddit, note, replaces } }: Press): Deed | undefined {
  if (!replaces) return undefined;
  const undo = (undoing: string) => ask('undo', { id: undoing, account, subreddit, of: [id] });
  return { id, undo, note: editOf(replaces, note.text, note.type).to, what: 'The edit', done: 'Note edited.' };
}

export function useSending({ setting, dispatch, onTaken, onRefused }: Options) {
  /** The last press of Save. */
  const [pressId, setPressId] = useState<string>();
  const [copies, setCopies] = useState<Copy[]>([]);
  const isClosed = useRef(false);
  useLayoutEffect(
    () => () => {
      isClosed.current = true;
    },
    [],
  );

  /** A moderator who has closed the panel must not be left believing that it worked. */
  function tellIfClosed(text: string) {
    if (isClosed.current && text) alert(`Sidenote: ${text}`);
  }

  function markIfRemoved({ kind, state, item }: OrderLine) {
    if (kind === 'remove' && state === 'done' && item === setting.item?.fullname) setting.item?.markRemoved();
  }

  async function followOrders(press: string) {
    const lines = await ask('ordersSettled', { subreddit: setting.subreddit, press }).catch(() => []);
    lines.forEach(markIfRemoved);
    tellIfClosed(lines.flatMap(({ state, text }) => (state === 'done' ? [] : text)).join(' '));
  }

  async function copyTo(subreddit: string, { request }: Press, form: Form) {
    const label = setting.team?.types.find(({ key }) => key === request.note.type)?.text ?? '';
    const outcome: Outcome = await ask('copyNote', { ...request, id: crypto.randomUUID(), subreddit, label }).catch(
      (error) => ({ text: `The note is not saved in r/${subreddit}. ${problemOf(error).message}`, isFailure: true }),
    );
    if (outcome.isFailure) tellIfClosed(outcome.text);
    setCopies((others) => [...others, { ...outcome, subreddit, form }]);
  }

  /** What goes with a note that the worker has taken. */
  function sendTheRest(id: string, form: Form, press: Press) {
    setPressId(id);
    setCopies((earlier) => earlier.filter(({ isFailure }) => isFailure));
    if (press.request.orders[0]) followOrders(id);
    for (const subreddit of press.alsoIn) copyTo(subreddit, press, form);
  }

  async function send(form: Form, press: Press) {
    if (form.mode.name === 'sending') return;
    if (press.fault) return onRefused({ kind: 'invalid', message: `${press.fault}. Nothing was sent.` });
    const id = crypto.randomUUID();
    dispatch({ did: 'send' });
    // After an edit the form holds the new note that waited behind it, which may be saved as it is.
    const isWaiting = form.draft.text || form.draft.type || Object.values(form.ticks).some(Boolean);
    if (press.request.replaces && isWaiting) setTimeout(dispatch, SECOND_PRESS_MS, { did: 'pause' });
    try {
      onTaken(await ask('saveNote', { ...press.request, id }), id, press, editedBy(id, press));
    } catch (error) {
      dispatch({ did: 'get back', sent: form });
      onRefused(problemOf(error));
      if (press.text || press.request.orders[0]) tellIfClosed(`Your note was not saved. ${problemOf(error).message}`);
      return;
    }
    sendTheRest(id, form, press);
  }

  const forget = (copy: Copy) => setCopies((all) => all.filter((each) => each !== copy));
  return { send, pressId, copies, forget, onOrderDone: markIfRemoved };
}
