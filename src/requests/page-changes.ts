// The changes that are about a whole page, not one note.
import * as v from 'valibot';
import type { ConfigChange } from '../codec/config';
import { id, page } from './fields';
import { rules, types } from './team-config';

export type PageChange = ConfigChange | { kind: 'restore'; page: string; revision: string };

export const pageChanges = [
  v.object({ kind: v.literal('types'), before: types, after: types }),
  v.object({ kind: v.literal('rules'), before: rules, after: rules }),
  v.object({ kind: v.literal('restore'), page, revision: id }),
] as const;
