// A user's history as Reddit's Markdown, for a discussion among moderators.
import { decodeEntities } from '../../codec/entities';
import { linkToUrl } from '../../codec/links';
import type { NoteType } from '../../codec/types';
import type { Action, ShownNote } from '../../messages';
import { isoDay, typeOf } from '../format';

/** On one line, with a backslash before all that Markdown would read as formatting, an entity or a mention. */
const asText = (text: string) => text.replace(/\s+/g, ' ').replace(/[\\`*_~^[\]<>&|#]|(?<=\b[ur])\//gi, '\\$&');

function lineFor(entry: ShownNote | Action, types: NoteType[]) {
  const { time, moderator, link, text } = entry;
  const isAction = 'kind' in entry;
  const title = isAction ? entry.title : (typeOf(entry, types)?.text ?? 'Note');
  const url = linkToUrl(link)?.replace(/[\s()<>\\]/g, escape);
  const parts = [
    `* ${time ? isoDay(time) : 'No date'}`,
    `**${asText(title.trim())}**`,
    asText(isAction ? text : decodeEntities(text)),
    moderator && `by ${asText(moderator)}`,
    !isAction && entry.archived && 'archived',
    url && `[link](${url})`,
  ];
  return parts.filter(Boolean).join(' · ');
}

/** `summary` says what the entries add up to, and what is missing from them. */
export function historyAsMarkdown(title: string, summary: string, entries: (ShownNote | Action)[], types: NoteType[]) {
  const lines = entries.toSorted((a, b) => (b.time ?? 0) - (a.time ?? 0)).map((entry) => lineFor(entry, types));
  return `**${asText(title)}**: ${summary}\n\n*Private: for moderators only.*\n\n${lines.join('\n')}\n`;
}
