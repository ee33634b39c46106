import { useEffect, useState } from 'preact/hooks';
import { loadSettings, onSettingsChange, type Settings } from '../settings';

/** For a page's root component, which is never unmounted. */
export function useSettings(): Settings | undefined {
  const [settings, setSettings] = useState<Settings>();
  useEffect(() => {
    onSettingsChange(setSettings);
    loadSettings().then(setSettings);
  }, []);
  return settings;
}
