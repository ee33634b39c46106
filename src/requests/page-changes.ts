// The changes that are about a whole page, not one note.
import * as v from 'valibot';
import type { ConfigChange } from '../codec/config';
import { id, page, text } from './fields';
import { rules, types } from './team-config';

/** Replaces a page whose revision is still `over`, which is empty for a page that is gone. */
export type Replacement = { kind: 'restore'; page: string; over: string; text: string };

/** As earlier releases stored it: puts back a damaged page's last good `revision`. */
type EarlierRestore = { kind: 'restore'; page: string; revision: string };

export type PageChange = ConfigChange | Replacement | EarlierRestore;

/** A page of notes or of settings. */
export const anyPage = v.union([page, v.picklist(['toolbox', 'toolbox-nxg', 'toolbox-nxg/usernotes'])]);

export const pageChanges = [
  v.object({ kind: v.literal('types'), before: types, after: types }),
  v.object({ kind: v.literal('rules'), before: rules, after: rules }),
  v.object({ kind: v.literal('restore'), page: anyPage, over: v.union([id, v.literal('')]), text }),
  v.object({ kind: v.literal('restore'), page, revision: id }),
] as const;
