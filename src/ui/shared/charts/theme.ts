import { useMemo, useSyncExternalStore } from 'react';

export function useMediaQuery(query: string): boolean {
  const { subscribe, read } = useMemo(() => {
    const list = matchMedia(query);
    const subscribe = (changed: () => void): (() => void) => {
      list.addEventListener('change', changed);
      return () => list.removeEventListener('change', changed);
    };
    return { subscribe, read: () => list.matches };
  }, [query]);
  return useSyncExternalStore(subscribe, read);
}

export function useReducedMotion(): boolean {
  return useMediaQuery('(prefers-reduced-motion: reduce)');
}

/** A colour of `styles/theme.css` by name, such as `low`, for a canvas. SVG can say `var(--low)`. */
export function themeColor(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** The theme colour's name for a class. Orange and blue are left to residuals. */
export function classColorName(index: number): string {
  return `class-${index % 8}`;
}
