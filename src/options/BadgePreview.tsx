import type { NoteType } from '../codec/types';
import type { Settings } from '../settings';
import { BADGE_CLASS, drawBadge } from '../ui/badge/badge';
import { lookOf } from '../ui/badge/look';
import { nowInSeconds } from '../ui/format';

interface Props {
  type: NoteType | null;
  text: string;
  settings: Settings;
}

/** Drawn by the same code as on Reddit. */
export function BadgePreview({ type, text, settings }: Props) {
  const note = { user: 'username', text, time: nowInSeconds(), moderator: null, type: type?.key ?? null, link: null };
  const look = lookOf(note.user, [note], type ? [type] : [], settings);
  return <span class={BADGE_CLASS} inert ref={(host) => void (host && drawBadge(host, look))} />;
}
