import { useEffect } from 'react';
import { create } from 'zustand';

/** The panel that a lesson points at. A screen that keeps it closed should open it. */
export const useWantedPanel = create<{ panel: string | undefined }>(() => ({ panel: undefined }));

export function useWanting(panel: string | undefined): void {
  useEffect(() => {
    useWantedPanel.setState({ panel });
    return () => useWantedPanel.setState({ panel: undefined });
  }, [panel]);
}
