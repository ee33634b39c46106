import { comment } from './comment';
import { modmail } from './modmail';
import { oldThing } from './old-thing';
import { oldUserList } from './old-user-list';
import { opener } from './opener';
import { post } from './post';
import { profileComment } from './profile-comment';

/** The first that matches an element reads it. */
export const surfaces = [comment, oldThing, post, profileComment, modmail, opener, oldUserList];

/** Reddit may reuse an element for somebody else by changing one of these. */
export const IDENTIFYING_ATTRIBUTES = ['author', 'permalink', 'user-name', 'subreddit-name', 'conversation-id'];
