export const json = (value, status = 200) => Response.json(value, { status });
export const html = (text, status = 200, headers = {}) =>
  new Response(text, { status, headers: { 'content-type': 'text/html; charset=utf-8', ...headers } });
export const redirect = (location, headers = {}) =>
  new Response(null, { status: 302, headers: { location, ...headers } });
export const refusal = (status, reason, more = {}) => json({ reason, message: reason, ...more }, status);

export const escapeHtml = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** One page of `items`, after the one whose `idOf` the query names. */
export function listing(items, query, idOf) {
  const start = items.findIndex((item) => idOf(item) === query.get('after')) + 1;
  const end = start + Math.min(100, Number(query.get('limit') ?? 25));
  const children = items.slice(start, end);
  return json({ kind: 'Listing', data: { children, after: end < items.length ? idOf(children.at(-1)) : null } });
}
