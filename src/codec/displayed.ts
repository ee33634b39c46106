import { decodeAllLayers, decodeEntities } from './entities.js';
import { linkToUrl } from './links.js';
import type { Note } from './note.js';

/** A note as a person should read it. */
export interface DisplayedNote {
  text: string;
  time: number | null;
  moderator: string | null;
  type: string | null;
  url: string | null;
  /** Absent from a live note. */
  archived?: true;
}

export const displayed = ({ text, time, moderator, type, link, archived }: Note): DisplayedNote => ({
  text: decodeEntities(text),
  time,
  moderator,
  type: type && decodeAllLayers(type),
  url: linkToUrl(link),
  ...(archived && { archived }),
});
