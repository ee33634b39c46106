import type { HintsReplies } from '../../messages';
import type { Context, Handlers } from './context';

export const hintsHandlers = (_context: Context): Handlers<HintsReplies> => ({});
