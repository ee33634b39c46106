// The badge's button. Plain DOM, because a page can have a thousand of them.
import { decodeEntities } from '../../codec/entities';
import { isExpired } from '../../codec/rules';
import type { NoteType } from '../../codec/types';
import type { ShownNote } from '../../messages';
import type { Problem } from '../../problems';
import type { Settings } from '../../settings';
import { banWeight } from '../bans';
import { typeStyle } from '../colour';
import { clockTime, isoDay, nowInSeconds, plural, relativeTime, shorten, typeOf } from '../format';

/** A piece of the pill: its tag, its text, and the type whose colours it has instead of the pill's. */
type Part = [tag: 'strong' | 'bdi' | 'b' | 'small', text: string, type?: NoteType | null];

export interface BadgeLook {
  label: string;
  /** `tucked` is empty, and shows only while the pointer is on the name. */
  state: 'empty' | 'tucked' | 'notes' | 'problem' | 'waiting';
  type?: NoteType | null;
  parts: Part[];
}

/** What else is known, beside the user's notes here. */
interface Circumstances {
  /** An empty list of notes means nothing. */
  isUnread?: boolean;
  problem?: Problem;
  keptAt?: number;
  /** Other subreddits with notes on this user. */
  elsewhere?: string[];
  isMention?: boolean;
}

export const BADGE_CLASS = 'sidenote-badge';
const LABEL_LENGTH = 120;
const TYPE_LENGTH = 16;

function unreadLook(name: string, problem?: Problem): BadgeLook {
  if (problem?.kind !== 'rate-limited') return { label: `${name} could not be read`, state: 'problem', parts: [] };
  const when = problem.retryAt ? `by ${clockTime(problem.retryAt)}` : 'soon';
  const label = `${name} waiting for Reddit’s rate limit, loads ${when}`;
  return { label, state: 'waiting', parts: [['bdi', `loads ${when}`]] };
}

/** `all` is newest first. Null when there should be no badge. */
export function lookOf(
  user: string,
  all: ShownNote[],
  types: NoteType[],
  settings: Settings,
  { isUnread, problem, keptAt, elsewhere = [], isMention }: Circumstances = {},
): BadgeLook | null {
  const name = `Usernotes for u/${user}:`;
  const notes = all.filter((note) => !isExpired(note, types, nowInSeconds()));
  const [newest] = notes;
  if (!newest && isMention) return null;
  if (!newest && isUnread) return unreadLook(name, problem);

  const others = elsewhere.filter((subreddit) => !settings.disabled.includes(subreddit.toLowerCase()));
  const hint: Part = ['small', others.length ? `+${plural(others.length, 'sub')}` : ''];
  const age = keptAt && `as of ${relativeTime(keptAt)}`;
  const remarks = [
    others.length && `Also has notes in r/${others.join(', r/')}`,
    age && `From a kept copy, ${age}`,
    isUnread && 'The wiki’s notes are not read yet',
  ];
  const labelled = (...sentences: unknown[]) => `${name} ${[...sentences, ...remarks].filter(Boolean).join('. ')}`;
  if (!newest) {
    const state = settings.badgeWithoutNotes || others.length ? 'empty' : 'tucked';
    return { label: labelled(all.length ? 'only expired notes' : 'none yet'), state, parts: [hint] };
  }

  const type = typeOf(newest, types);
  const heaviest = notes
    .map((note) => typeOf(note, types))
    .reduce((most, each) => (banWeight(each) > banWeight(most) ? each : most), type);
  const ban = heaviest === type ? null : heaviest;
  const text = decodeEntities(newest.text);
  const isUnsent = notes.some(({ waiting }) => waiting?.problem);
  const words = [
    (isUnsent || isUnread) && '⚠',
    settings.badgeLength > 0 && shorten(text, settings.badgeLength),
    settings.badgeDate && newest.time && `· ${isoDay(newest.time)}`,
  ];
  return {
    label: labelled(
      `${plural(notes.length, 'note')}${isUnsent ? ', some unsent' : ''}`,
      [type?.text, shorten(text, LABEL_LENGTH)].filter(Boolean).join(': '),
      ban && `Earlier: ${ban.text}`,
    ),
    state: 'notes',
    type,
    parts: [
      ['strong', shorten(ban?.text ?? '', TYPE_LENGTH), ban],
      ['strong', shorten(type?.text ?? '', TYPE_LENGTH)],
      ['bdi', words.filter(Boolean).join(' ')],
      ['b', String(notes.length)],
      hint,
      ['small', age || ''],
    ],
  };
}

function colour({ style }: HTMLElement, type: NoteType | null = null) {
  for (const [property, value] of Object.entries(typeStyle(type))) style.setProperty(property, value);
}

function drawPart([tag, textContent, type]: Part) {
  const part = Object.assign(document.createElement(tag), { textContent });
  if (type) colour(part, type);
  return part;
}

/** Keeps an existing button, and with it the keyboard's focus. */
export function drawBadge(host: HTMLElement, look: BadgeLook | null) {
  if (!look) return host.replaceChildren();
  const button = host.querySelector('button') ?? document.createElement('button');
  Object.assign(button, { type: 'button', className: `sidenote-${look.state}`, title: look.label });
  button.setAttribute('aria-label', look.label);
  button.setAttribute('aria-haspopup', 'dialog');
  if (look.state === 'notes') colour(button, look.type);
  button.replaceChildren(...look.parts.filter(([, text]) => text).map(drawPart));
  // Last, so that the page sees one change.
  if (!button.parentNode) host.append(button);
}
