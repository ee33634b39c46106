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

export const accountsRequests = {
  forTabs: {
    userStatus: v.object({ user }),
  },
  forOurPages: {
    checkUser: v.object({ user, withActivity: flag }),
  },
};

export interface AccountsReplies {
  userStatus: UserStatus;
  /** Answers are kept for two days. Fails as 'rate-limited', with `retryAt`, while 30 or fewer requests remain. */
  checkUser: UserStatus;
}
