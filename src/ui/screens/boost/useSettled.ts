import { useEffect, useState } from 'react';

/** False from a change of `key` until it has held still for `delayMs`. It debounces slow worker calls. */
export function useSettled(key: string, delayMs: number): boolean {
  const [settledKey, setSettledKey] = useState<string>();
  useEffect(() => {
    if (delayMs === 0) return;
    const timer = setTimeout(() => setSettledKey(key), delayMs);
    return () => clearTimeout(timer);
  }, [key, delayMs]);
  return delayMs === 0 || settledKey === key;
}
