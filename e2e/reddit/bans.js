import { forbidden, json, listing, notFound, refusal } from './replies.js';

const DAY = 86_400;
const USUAL_MUTE_DAYS = 3;
const KINDS = {
  banned: { kind: 'ban', needs: ['access'] },
  muted: { kind: 'mute', needs: ['access', 'mail'] },
};

/** A refusal has status 200 too, and is legible only to those who asked for JSON. */
const reply = (form, ...errors) =>
  json(form.get('api_type') === 'json' ? { json: { errors } } : { jquery: [], success: !errors.length });

function errorIn(world, subreddit, fields) {
  const { name, duration, ban_context } = fields;
  if (!name) return ['NO_USER', 'please enter a username', 'name'];
  if (world.users.get(name.toLowerCase())?.state === 'deleted')
    return ['USER_DOESNT_EXIST', "that user doesn't exist", 'name'];
  if (moderatorsOf(world, subreddit).some((account) => account.name.toLowerCase() === name.toLowerCase()))
    return ['CANT_RESTRICT_MODERATOR', "You can't perform that action because that user is a moderator.", 'name'];
  if (duration && !/^[1-9]\d{0,2}$/.test(duration))
    return ['BAD_NUMBER', "that number isn't in the right range (1 to 999)", 'duration'];
  if (ban_context && !/^t[13]_/.test(ban_context)) return ['NO_THING_ID', 'id not specified', 'ban_context'];
  const limits = { ban_reason: 100, note: 300, ban_message: world.banMessageLimit };
  const long = Object.keys(limits).find((field) => [...(fields[field] ?? '')].length > limits[field]);
  return long && ['TOO_LONG', `this is too long (max: ${limits[long]})`, long];
}

const moderatorsOf = (world, subreddit) => [...world.accounts.values()].filter((each) => world.may(each, subreddit));

function refusalOf({ world, account, method, form }, subreddit) {
  if (method !== 'POST') return notFound();
  if (!Object.hasOwn(KINDS, form.get('type'))) return refusal(400, 'BAD_REQUEST');
  return world.may(account, subreddit, ...KINDS[form.get('type')].needs) ? null : forbidden();
}

function record({ world, account, form }, subreddit, prefix, more) {
  const { kind } = KINDS[form.get('type')];
  const about = { subreddit, user: form.get('name'), operator: account.name };
  world.addModNote({ ...about, type: kind.toUpperCase(), action: `${prefix}${kind}user`, ...more });
}

/** Every ban or mute messages its user, even one that only repeats the last. */
export function friend(request, subreddit) {
  const { world, form } = request;
  const refused = refusalOf(request, subreddit);
  if (refused) return refused;
  const fields = Object.fromEntries(form);
  const error = errorIn(world, subreddit, fields);
  if (error) return reply(form, error);

  const { type, name, duration, ban_reason, ban_message, ban_context } = fields;
  const asked = duration ? Number(duration) : null;
  const days = type === 'banned' ? asked : (world.honoursMuteDuration && asked) || USUAL_MUTE_DAYS;
  const note = [ban_reason, fields.note].filter(Boolean).join(': ');
  world.subreddit(subreddit)[type].set(name.toLowerCase(), { name, date: Math.floor(world.now() / 1000), note, days });
  world.messages.push({ subreddit, user: name, kind: KINDS[type].kind, text: ban_message ?? '', days });
  record(request, subreddit, '', {
    details: days ? `${days} days` : 'permanent',
    description: note,
    reddit_id: ban_context,
  });
  return reply(form);
}

export function unfriend(request, subreddit) {
  const { world, form } = request;
  const refused = refusalOf(request, subreddit);
  if (refused) return refused;
  if (!form.get('name')) return refusal(400, 'BAD_REQUEST');
  if (world.subreddit(subreddit)[form.get('type')].delete(form.get('name').toLowerCase()))
    record(request, subreddit, 'un');
  return json({});
}

export function people({ world, account, query }, subreddit, list) {
  const isAsked = ({ name }) => !query.get('user') || query.get('user').toLowerCase() === name.toLowerCase();
  if (list === 'moderators') {
    const children = moderatorsOf(world, subreddit).map(({ name, moderates }) => ({
      name,
      mod_permissions: Object.entries(moderates).find(([each]) => each.toLowerCase() === subreddit.toLowerCase())[1],
    }));
    return json({ kind: 'UserList', data: { children: children.filter(isAsked) } });
  }
  if (!world.may(account, subreddit, ...KINDS[list].needs)) return forbidden();
  const entries = [...world.subreddit(subreddit)[list].values()]
    .map(({ days, ...entry }) => ({ ...entry, left: days && entry.date + days * DAY - world.now() / 1000 }))
    .filter((entry) => isAsked(entry) && (entry.left === null || entry.left > 0))
    // Whole days only, so a seven-day ban has six left a moment after it began.
    .map(({ left, ...entry }) => ({ ...entry, days_left: left && Math.ceil(left / DAY) - 1 }));
  return listing(entries.reverse(), query, ({ name }) => `rb_${name}`);
}

/** A removal is spam unless the form says otherwise. The item's `removed` says which it was, and by whom. */
function remove({ world, account, method, form }) {
  if (method !== 'POST') return notFound();
  const id = form.get('id') ?? '';
  if (!/^t[13]_\w+$/.test(id)) return refusal(400, 'BAD_REQUEST');
  const thing = world.things.get(id) ?? {};
  const subreddit = thing.subreddit ?? Object.keys(account.moderates)[0];
  if (!world.may(account, subreddit, 'posts')) return forbidden();
  const isSpam = form.get('spam') !== 'false';
  world.things.set(id, { ...thing, removed: { by: account.name, isSpam } });
  if (thing.author) {
    const action = `${isSpam ? 'spam' : 'remove'}${id.startsWith('t1_') ? 'comment' : 'link'}`;
    const type = isSpam ? 'SPAM' : 'REMOVAL';
    world.addModNote({ subreddit, user: thing.author, operator: account.name, type, action, reddit_id: id });
  }
  return json({});
}

export const routes = [[/^\/api\/remove$/, remove]];
