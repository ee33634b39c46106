import type { ComponentChildren } from 'preact';
import { decodeEntities } from '../../codec/entities';
import { linkToUrl } from '../../codec/links';
import type { Note } from '../../codec/note';
import { isExpired } from '../../codec/rules';
import type { NoteType } from '../../codec/types';
import { ask, type ShownNote, type Waiting } from '../../messages';
import { isPassing } from '../../problems';
import { isNative, isoDay, nowInSeconds, typeOf } from '../format';
import { Time, TypeChip } from '../parts';

function NoteLink({ link }: Pick<Note, 'link'>) {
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

function stateOf({ problem }: Waiting) {
  if (!problem) return 'Saving…';
  return isPassing(problem) ? 'Saving… will retry' : 'Unsent';
}

function archivedAs({ archivedBy: { by, at } = { by: '', at: 0 } }: Note) {
  const who = by === '[auto]' ? 'its type’s rule' : by === '[6.x]' ? 'another tool' : `u/${by}`;
  return `Archived${by && ` by ${who}`}${at ? `, ${isoDay(at)}` : ''}`;
}

interface Props {
  note: ShownNote;
  type: NoteType | null;
  /** Buttons. */
  children?: ComponentChildren;
}

export function NoteBody({ note, type, children }: Props) {
  const { waiting } = note;
  const past = note.archived ? archivedAs(note) : type && isExpired(note, [type], nowInSeconds()) && 'Expired';
  return (
    <>
      <p class={past ? 'text past' : 'text'} dir="auto">
        <TypeChip type={type} />
        {decodeEntities(note.text)}
      </p>
      <div class="meta">
        <Byline {...note} />
        {isNative(note) && <span class="tag">Reddit mod note</span>}
        {past && <span class="tag">{past}</span>}
        {waiting && <span class={waiting.problem ? 'tag warning' : 'tag'}>{stateOf(waiting)}</span>}
        <span class="actions">{children}</span>
      </div>
    </>
  );
}

export function NoteItem({ types, ...props }: Omit<Props, 'type'> & { types: NoteType[] }) {
  const { note } = props;
  const instead = note.waiting?.instead;
  return (
    <li class="note">
      <NoteBody {...props} type={typeOf(note, types)} />
      {instead && (
        <p class="text hint">
          The wiki now has: <TypeChip type={typeOf({ ...note, ...instead }, types)} />
          <bdi>{decodeEntities(instead.text)}</bdi>
        </p>
      )}
    </li>
  );
}
