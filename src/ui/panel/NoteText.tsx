import { decodeEntities } from '../../codec/entities';
import { MENTION } from '../../codec/mentions';
import { withoutPin } from '../../codec/pins';

/** A web address without the punctuation after it, or a username. The first group is the address. */
const LINKS = new RegExp(`(https?://[^\\s<>"]*[^\\s<>".,;:!?')\\]”’])|${MENTION.source}`, 'gi');

interface Props {
  text: string;
  /** Opens that user's notes. Without it, a name is plain text. */
  onUser?(user: string): void;
}

/** A note's words, in their own direction, with addresses and names as links. */
export function NoteText({ text: stored, onUser }: Props) {
  const text = decodeEntities(withoutPin(stored));
  const parts = [];
  let end = 0;
  for (const { 0: words, 1: address, 2: user, index } of text.matchAll(LINKS)) {
    const href = address ?? `https://www.reddit.com/user/${user}/`;
    if (!URL.canParse(href) || (user && !onUser)) continue;
    const openNotes = (click: MouseEvent) => {
      if (!user || click.ctrlKey || click.metaKey) return;
      click.preventDefault();
      onUser?.(user);
    };
    parts.push(
      text.slice(end, index),
      <a href={href} target="_blank" rel="noreferrer" onClick={openNotes}>
        {words}
      </a>,
    );
    end = index + words.length;
  }
  return (
    <bdi>
      {parts}
      {text.slice(end)}
    </bdi>
  );
}
