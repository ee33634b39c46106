// The address says what is on screen: `#/notes/SUBREDDIT/TAB?query`.
import { useEffect, useState } from 'preact/hooks';

export const go = (route: string) => location.assign(`#/${route}`);

export function currentRoute() {
  const [path = '', ...query] = location.hash.split('?');
  return { path: path.split('/').slice(1), query: query.join('?') };
}

/** Changes the query without a step in the browser's history, so that Back does not untype a search. */
export function replaceQuery(query: string) {
  const path = currentRoute().path.join('/');
  history.replaceState(null, '', query ? `#/${path}?${query}` : `#/${path}`);
  dispatchEvent(new HashChangeEvent('hashchange'));
}

export function useRoute() {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const follow = () => setRoute(currentRoute());
    follow();
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return route;
}
