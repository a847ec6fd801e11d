import { createContext, useContext, useSyncExternalStore } from 'react';

/** The size of chart text in pixels. The small charts of a dashboard keep the default. */
export const ChartTextSize = createContext(11);

export function useChartTextSize(): number {
  return useContext(ChartTextSize);
}

function onResize(changed: () => void): () => void {
  window.addEventListener('resize', changed);
  return () => window.removeEventListener('resize', changed);
}

/** For a large picture: 13 px on a phone or a laptop, growing to 20 px on a projector. */
export function useLargeTextSize(): number {
  return useSyncExternalStore(onResize, () =>
    Math.max(13, Math.min(20, Math.floor(Math.min(innerWidth / 104, innerHeight / 58)))),
  );
}
