// Whether a user's account still exists.
import * as v from 'valibot';
import { flag, user } from './fields';

export interface UserStatus {
  /** A shadow-banned account looks deleted. */
  state: 'active' | 'suspended' | 'deleted';
  /** As Reddit spells it. */
  name: string;
  /** The newest thing that the profile shows, which may hide newer ones. */
  lastActive?: number | null;
}

export interface CheckedUser extends UserStatus {
  /** When Reddit said so, in milliseconds. */
  at: number;
}

export const accountsRequests = {
  forTabs: {
    userStatus: v.object({ user }),
  },
  forOurPages: {
    /** An answer from before `since` is asked for again. */
    checkUser: v.object({ user, withActivity: flag, since: v.optional(v.number()) }),
  },
};

export interface AccountsReplies {
  userStatus: UserStatus;
  /** Answers are kept for two days. Fails as 'rate-limited', with `retryAt`, while requests are scarce. */
  checkUser: CheckedUser;
}
