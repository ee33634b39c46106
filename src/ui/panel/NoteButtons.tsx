import { decodeEntities } from '../../codec/entities';
import { isPinned, withoutPin, withPin } from '../../codec/pins';
import { ask, type Input, type View, type Waiting } from '../../messages';
import { isNative } from '../format';
import { Quiet } from '../parts';
import { copyRemark, isInTurn } from './NoteItem';
import type { Deed, Row } from './useDeeds';

export interface RowActions {
  view: View;
  user: string;
  mayCopy: boolean;
  perform(deed: Deed, request: Promise<unknown>): void;
  settle(request: Promise<unknown>): void;
  onEdit(note: Row): void;
  /** Rows are about to move, at the moderator's wish. */
  onUnfold(): void;
}

type Props = RowActions & { note: Row };

/** For a change that is stuck, and for an alert. */
function Answers({ note, waiting: { id, index, action }, perform, settle }: Props & { waiting: Waiting }) {
  const discarded = {
    note: { ...note, waiting: undefined },
    what: '',
    done: action ? 'Dismissed.' : 'Discarded.',
    removes: true,
    undo: () => ask('undiscard', { id, index }),
  };
  return (
    <>
      <Quiet onClick={() => settle(ask('retry', { id, index }))}>{action ?? 'Retry'}</Quiet>
      <Quiet onClick={() => settle(navigator.clipboard.writeText(decodeEntities(note.text)))}>Copy</Quiet>
      <Quiet
        label={action && 'Discard: dismiss this alert'}
        onClick={() => perform(discarded, ask('discard', { id, index }))}
      >
        {action ? 'Dismiss' : 'Discard'}
      </Quiet>
    </>
  );
}

export function NoteButtons(props: Props) {
  const { note, view, user, mayCopy, perform, onEdit } = props;
  const { account, subreddit } = view;
  const { waiting, nativeId, archived } = note;
  if (waiting && !isInTurn(waiting)) return <Answers {...props} waiting={waiting} />;
  if (nativeId === '' || view.readableAt) return null;

  function change(change: Input<'change'>['change'], deed: Omit<Deed, 'note'>, after = note) {
    const id = crypto.randomUUID();
    const undo = (undoing: string) => ask('undo', { id: undoing, account, subreddit, of: [id] });
    perform(
      { id, undo, note: { ...after, waiting: undefined }, ...deed },
      ask('change', { id, account, subreddit, user, change }),
    );
  }

  function pin() {
    const to = { ...note, text: isPinned(note) ? withoutPin(note.text) : withPin(note.text) };
    const done = isPinned(to) ? 'Note pinned.' : 'Note unpinned.';
    props.onUnfold();
    change({ kind: 'edit', note, to }, { what: 'The pin', done, undo: undefined }, to);
  }

  function move() {
    const remark = view.hidesArchived ? '' : ' Toolbox users will not see it.';
    const done = archived ? 'Note moved back.' : `Note archived.${remark}`;
    change({ kind: 'move', note, archived: !archived }, { what: 'The move', done });
  }

  function remove() {
    const isTeammates = nativeId && note.moderator?.toLowerCase() !== account.toLowerCase();
    const remark = isTeammates
      ? 'Undo brings it back as yours, with its author and date in the text.'
      : copyRemark(note);
    const deed = { what: 'The deletion', done: 'Note deleted.', remark, removes: true };
    change(nativeId ? { kind: 'native-remove', note, id: nativeId } : { kind: 'remove', note }, deed);
  }

  function copy() {
    const id = crypto.randomUUID();
    perform(
      { id, note, what: 'The copy', done: 'Copied to Reddit.' },
      ask('copyToReddit', { id, account, subreddit, note }),
    );
  }

  return (
    <>
      {!isNative(note) && (
        <>
          {mayCopy && !note.copies && (
            <Quiet label="Copy to Reddit" onClick={copy}>
              To Reddit
            </Quiet>
          )}
          <Quiet onClick={pin}>{isPinned(note) ? 'Unpin' : 'Pin'}</Quiet>
          <Quiet onClick={() => onEdit(note)}>Edit</Quiet>
          <Quiet onClick={move}>{archived ? 'Unarchive' : 'Archive'}</Quiet>
        </>
      )}
      <Quiet onClick={remove}>Delete</Quiet>
    </>
  );
}
