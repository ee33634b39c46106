import type { ComponentChildren } from 'preact';
import { decodeEntities } from '../codec/entities';
import { linkToUrl } from '../codec/links';
import type { NoteType } from '../codec/types';
import type { ShownNote, Waiting } from '../messages';
import { isPassing } from '../problems';
import { isNative, typeOf } from './format';
import { Time, TypeChip } from './parts';

function NoteLink({ link }: { link: string | null }) {
  const url = linkToUrl(link);
  if (!url) return link ? <span>{link}</span> : null;
  const { hostname } = new URL(url);
  return (
    <a href={url} target="_blank" rel="noreferrer">
      {/(^|\.)reddit\.com$/.test(hostname) ? 'Link' : hostname}
    </a>
  );
}

function stateOf({ problem }: Waiting) {
  if (!problem) return 'Saving…';
  return isPassing(problem) ? 'Saving… will retry' : 'Unsent';
}

const NoteTags = ({ note }: { note: ShownNote }) => (
  <>
    {isNative(note) && <span class="tag">Reddit mod note</span>}
    {note.archived && <span class="tag">Archived</span>}
    {note.waiting && <span class={note.waiting.problem ? 'tag warning' : 'tag'}>{stateOf(note.waiting)}</span>}
  </>
);

interface Props {
  note: ShownNote;
  type: NoteType | null;
  /** Buttons. */
  children?: ComponentChildren;
}

export const NoteBody = ({ note, type, children }: Props) => (
  <>
    <p class="text" dir="auto">
      <TypeChip type={type} />
      {decodeEntities(note.text)}
    </p>
    <div class="meta">
      <span>{note.moderator ? `u/${note.moderator}` : 'unknown moderator'}</span>
      <Time time={note.time} />
      <NoteLink link={note.link} />
      <NoteTags note={note} />
      <span class="actions">{children}</span>
    </div>
  </>
);

export const NoteItem = ({ types, ...props }: Omit<Props, 'type'> & { types: NoteType[] }) => (
  <li class="note">
    <NoteBody {...props} type={typeOf(props.note, types)} />
  </li>
);
