import type { ComponentChildren } from 'preact';
import { NoteBody } from '../../../ui/panel/NoteItem';
import { Time } from '../../../ui/parts';
import type { Row } from './search';

/** Toolbox-NXG's names for what is not a moderator. */
const ARCHIVERS = new Map([
  ['[auto]', 'its type’s expiry'],
  ['[6.x]', 'a deletion in Toolbox'],
  ['', 'an unknown moderator'],
]);

interface Props {
  row: Row;
  showsSubreddit: boolean;
  isSelected: boolean;
  onSelect(): void;
  /** Buttons. */
  children: ComponentChildren;
}

export const NoteRow = ({ row: { note, type, subreddit }, showsSubreddit, isSelected, onSelect, children }: Props) => (
  <li class="note-row">
    <input type="checkbox" aria-label={`Select this note on u/${note.user}`} checked={isSelected} onChange={onSelect} />
    <div>
      <a href={`https://www.reddit.com/user/${encodeURIComponent(note.user)}/`} target="_blank" rel="noreferrer">
        u/{note.user}
      </a>
      {showsSubreddit && <div class="hint">r/{subreddit}</div>}
    </div>
    <div>
      <NoteBody note={note} type={type}>
        {children}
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
