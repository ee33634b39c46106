import type { ComponentChildren } from 'preact';
import type { WithCopies } from '../../codec/copies';
import { linkToUrl } from '../../codec/links';
import type { Note } from '../../codec/note';
import { isPinned } from '../../codec/pins';
import { isExpired } from '../../codec/rules';
import type { NoteType } from '../../codec/types';
import { ask, type ShownNote, type Waiting } from '../../messages';
import { isAlert, isPassing } from '../../problems';
import { isNative, isoDay, nowInSeconds, typeOf } from '../format';
import { Time, TypeChip } from '../parts';
import { NoteText } from './NoteText';

export function NoteLink({ link }: Pick<Note, 'link'>) {
  const url = linkToUrl(link);
  if (!url) return link ? <span>{link}</span> : null;
  const { hostname } = new URL(url);
  const comment = /^https:\/\/old\.reddit\.com\/api\/info\?id=(t1_\w+)$/.exec(url)?.[1];
  /** Reddit's record names a comment without its post, and finding that takes a request. */
  async function openInThread(event: MouseEvent) {
    if (!comment || event.button > 1 || !event.isTrusted) return;
    event.preventDefault();
    open((await ask('threadOf', { comment }).catch(() => null)) ?? url ?? '', '_blank', 'noreferrer');
  }
  return (
    <a href={url} target="_blank" rel="noreferrer" onClick={openInThread} onAuxClick={openInThread}>
      {/(^|\.)reddit\.com$/.test(hostname) ? 'Link' : hostname}
    </a>
  );
}

export const Byline = ({ moderator, time, link }: Pick<Note, 'moderator' | 'time' | 'link'>) => (
  <>
    <span>{moderator ? `u/${moderator}` : 'unknown moderator'}</span>
    <Time time={time} />
    <NoteLink link={link} />
  </>
);

/** A change that waits for its turn is no fault. */
export const isInTurn = ({ problem }: Waiting) => !problem || problem.kind === 'rate-limited';

function WaitingTag({ waiting }: { waiting: Waiting }) {
  const { problem } = waiting;
  if (!problem || isInTurn(waiting)) return <span class="tag">Saving…</span>;
  if (isPassing(problem) && problem.kind !== 'closed') return <span class="tag">Saving… will retry</span>;
  return <span class="tag warning">{isAlert(problem) ? 'Needs your answer' : 'Unsent'}</span>;
}

/** What an edit or a deletion does to the note's copies on Reddit. */
export function copyRemark({ copies }: WithCopies<Note>) {
  if (!copies) return '';
  return copies.every(({ isOurs }) => isOurs)
    ? 'Its copy on Reddit follows.'
    : 'Another tool’s copy on Reddit is left.';
}

function archivedAs({ archivedBy: { by, at } = { by: '', at: 0 } }: Note) {
  const who = by === '[auto]' ? 'its type’s rule' : by === '[6.x]' ? 'another tool' : `u/${by}`;
  return `Archived${by && ` by ${who}`}${at ? `, ${isoDay(at)}` : ''}`;
}

interface Props {
  note: WithCopies<ShownNote>;
  type: NoteType | null;
  /** Opens the notes of a user whom the text names. */
  onUser?(user: string): void;
  /** Buttons. */
  children?: ComponentChildren;
}

export function NoteBody({ note, type, onUser, children }: Props) {
  const { waiting, copies } = note;
  const past = note.archived ? archivedAs(note) : type && isExpired(note, [type], nowInSeconds()) && 'Expired';
  const isCopying = copies?.every((copy) => copy.note.waiting);
  const tags = [
    isPinned(note) && 'Pinned',
    isNative(note) && 'Reddit mod note',
    copies && (isCopying ? 'Copy to Reddit waits' : 'In both: wiki and Reddit'),
    past,
  ];
  return (
    <>
      <p class={past ? 'text past' : 'text'}>
        <TypeChip type={type} />
        <NoteText text={note.text} onUser={onUser} />
      </p>
      <div class="meta">
        <Byline {...note} />
        {tags.filter(Boolean).map((tag) => (
          <span key={tag} class="tag">
            {tag}
          </span>
        ))}
        {waiting && <WaitingTag waiting={waiting} />}
        <span class="actions">{children}</span>
      </div>
    </>
  );
}

export function NoteItem({
  types,
  isStruck,
  ...props
}: Omit<Props, 'type'> & { types: NoteType[]; isStruck?: boolean }) {
  const { note } = props;
  const instead = note.waiting?.instead;
  return (
    <li class={isStruck ? 'note struck' : 'note'}>
      <NoteBody {...props} type={typeOf(note, types)} />
      {instead && (
        <p class="text hint">
          The wiki now has: <TypeChip type={typeOf({ ...note, ...instead }, types)} />
          <NoteText text={instead.text} />
        </p>
      )}
    </li>
  );
}
