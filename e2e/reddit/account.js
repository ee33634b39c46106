// What Reddit tells of the signed-in account, of other users, and of their posts.
import { json, listing, notFound, refusal } from './replies.js';

export function identity({ account, way }) {
  return json(way === 'token' ? { name: account.name, id: account.name } : { features: {} });
}

export function me({ world, account, way }) {
  if (way === 'oauth-cookies' && !world.hasMeOnOauth) return notFound();
  return json({ kind: 't2', data: { name: account.name, modhash: account.modhash } });
}

export function moderated({ world, account, query }) {
  const subreddits = Object.entries(account.moderates).map(([name, permissions]) => ({
    display_name: name,
    mod_permissions: permissions,
  }));
  if (world.listsOwnProfile) subreddits.unshift({ display_name: `u_${account.name}`, mod_permissions: ['all'] });
  const items = subreddits.map((data) => ({ kind: 't5', data }));
  return listing(items, query, ({ data }) => `t5_${data.display_name}`);
}

/**
 * `state` is 'deleted' or 'suspended'. `lastActive` is the time of the user's newest post, in seconds, or null for none.
 * A user who hides posts has `lastShown` as well: the newest that their profile still shows, or null.
 */
export function user({ world, query }, name, aspect) {
  const known = world.users.get(name.toLowerCase()) ?? {};
  const { state, lastActive = world.now() / 1000, lastShown = lastActive } = known;
  if (state === 'deleted') return notFound();
  const isSuspended = state === 'suspended';
  if (aspect === 'about')
    return json({ kind: 't2', data: { name: known.name ?? name, ...(isSuspended && { is_suspended: true }) } });
  if (isSuspended) return refusal(403, 'FORBIDDEN');
  return listing(lastShown === null ? [] : [{ kind: 't1', data: { created_utc: lastShown } }], query, String);
}

export function things({ world, query }, post) {
  const listOf = (names) => {
    const children = names
      .filter((name) => world.things.has(name))
      .map((name) => ({ kind: name.slice(0, 2), data: { name, id: name.slice(3), ...world.things.get(name) } }));
    return { kind: 'Listing', data: { children, after: null } };
  };
  if (!post) return json(listOf(query.get('id')?.split(',') ?? []));
  const comments = [...world.things].filter(([, { link_id }]) => link_id === `t3_${post}`).map(([name]) => name);
  return world.things.has(`t3_${post}`) ? json([listOf([`t3_${post}`]), listOf(comments)]) : notFound();
}
