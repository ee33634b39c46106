import browser from 'webextension-polyfill';
import { useLoaded } from '../../ui/hooks';
import { Alert, Button } from '../../ui/parts';

const REDDIT = { origins: browser.runtime.getManifest().host_permissions };

/** Firefox can install an extension without the sites it needs, and either browser can withdraw them. */
export function Access() {
  const { value: isGranted } = useLoaded(() => browser.permissions.contains(REDDIT), []);
  if (isGranted !== false) return null;
  return (
    <Alert>
      Sidenote needs access to reddit.com to show and save notes.{' '}
      <Button onClick={async () => (await browser.permissions.request(REDDIT)) && location.reload()}>
        Allow access
      </Button>
    </Alert>
  );
}
