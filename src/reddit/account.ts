import { isRedditError, unexpectedReply } from './errors';
import { type Listing, readListing } from './listing';
import type { Api } from './session';

export interface Moderated {
  name: string;
  mayUseWiki: boolean;
  /** Undefined where Reddit does not say. */
  permissions?: string[];
}

type Role = { display_name: string; mod_permissions?: string[] };

/** Each holds 100 subreddits. */
const MOST_LISTINGS = 20;

const moderatedIn = ({ display_name: name, mod_permissions: permissions }: Role): Moderated => ({
  name,
  mayUseWiki: permissions?.some((permission) => permission === 'all' || permission === 'wiki') ?? true,
  permissions,
});

export async function moderatedSubreddits(api: Api): Promise<Moderated[]> {
  const found = new Map<string, Moderated>();
  let after: string | null = null;
  for (let count = 0; count < MOST_LISTINGS; count++) {
    const listing: Listing<{ data: Role }> = await readListing(api, '/subreddits/mine/moderator', 100, after);
    for (const { data } of listing.items) found.set(data.display_name, moderatedIn(data));
    if (!listing.after || listing.after === after) break;
    after = listing.after;
  }
  // The account's own profile is listed too, and has no wiki.
  return [...found.values()].filter(({ name }) => !name.startsWith('u_'));
}

export interface UserStatus {
  /** A shadow-banned account looks deleted. */
  state: 'active' | 'suspended' | 'deleted';
  /** As Reddit spells it. */
  name: string;
}

export async function userStatus(api: Api, user: string): Promise<UserStatus> {
  try {
    const { data } = await api.call<{ data?: { name?: string; is_suspended?: boolean } }>(
      `/user/${encodeURIComponent(user)}/about`,
    );
    if (!data) throw unexpectedReply();
    return { state: data.is_suspended ? 'suspended' : 'active', name: data.name ?? user };
  } catch (error) {
    if (isRedditError(error, 'not-found')) return { state: 'deleted', name: user };
    throw error;
  }
}

/** Null when the profile shows nothing, which may only mean that its owner hides it. */
export async function lastActivity(api: Api, user: string): Promise<number | null> {
  // Pinned posts come first whatever their age, so one item is not enough.
  const path = `/user/${encodeURIComponent(user)}/overview`;
  const { items } = await readListing<{ data: { created_utc?: number } }>(api, path, 10);
  return Math.max(0, ...items.map(({ data }) => data.created_utc ?? 0)) || null;
}
