import type { NewNotesReplies } from '../../messages';
import type { Context, Handlers } from './context';

export const newNotesHandlers = (_context: Context): Handlers<NewNotesReplies> => ({});
