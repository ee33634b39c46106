import { isAlert } from '../../../problems';
import { NoteBody } from '../../../ui/panel/NoteItem';
import { Button, Time } from '../../../ui/parts';
import { RowMenu } from './RowMenu';
import type { Row } from './search';

/** Toolbox-NXG's names for what is not a moderator. */
const ARCHIVERS = new Map([
  ['[auto]', 'its type’s expiry'],
  ['[6.x]', 'a deletion in Toolbox'],
  ['', 'an unknown moderator'],
]);

export type RowAction =
  'tick' | 'edit' | 'move' | 'delete' | 'undo' | 'pin' | 'show-user' | 'archive-user' | 'delete-user';

interface Props {
  row: Row;
  showsSubreddit: boolean;
  isSelected: boolean;
  /** It was deleted here, and stays in its place, struck out. */
  isGone: boolean;
  onAction(action: RowAction): void;
}

function Buttons({ row: { note, isPinned }, isGone, onAction }: Props) {
  // The wiki does not have the note as it is shown, so there is nothing to edit or delete yet.
  if (isAlert(note.waiting?.problem) && !isGone) return <a href="#/changes">Answer under Recent changes</a>;
  const button = (action: RowAction, text: string) => (
    <Button kind="quiet" onClick={() => onAction(action)}>
      {text}
    </Button>
  );
  return (
    <>
      {isGone && button('undo', 'Undo')}
      <span class={isGone ? 'actions spacer' : 'actions'}>
        {!isGone && button('edit', 'Edit')}
        {button('move', note.archived ? 'Unarchive' : 'Archive')}
        {button('delete', 'Delete')}
        <RowMenu label={`More for u/${note.user}`}>
          {button('pin', isPinned ? 'Unpin' : 'Pin')}
          {button('show-user', 'Show only this user')}
          {button('archive-user', "Archive user's notes")}
          {button('delete-user', "Delete user's notes")}
        </RowMenu>
      </span>
    </>
  );
}

export function NoteRow(props: Props) {
  const { row, showsSubreddit, isSelected, isGone, onAction } = props;
  const { note, type, subreddit } = row;
  return (
    <li class={isGone ? 'note-row gone' : 'note-row'} tabIndex={-1}>
      <input
        type="checkbox"
        aria-label={`Select this note on u/${note.user}`}
        checked={isSelected && !isGone}
        disabled={isGone}
        onChange={() => onAction('tick')}
      />
      <div>
        <a href={`https://www.reddit.com/user/${encodeURIComponent(note.user)}/`} target="_blank" rel="noreferrer">
          u/{note.user}
        </a>
        {showsSubreddit && <div class="hint">r/{subreddit}</div>}
      </div>
      <div>
        <NoteBody note={isGone ? { ...note, waiting: undefined } : note} type={type}>
          <Buttons {...props} />
        </NoteBody>
        {note.archived && note.archivedBy && (
          <p class="hint">
            Archived by {ARCHIVERS.get(note.archivedBy.by) ?? `u/${note.archivedBy.by}`},{' '}
            <Time time={note.archivedBy.at} />
          </p>
        )}
      </div>
    </li>
  );
}
