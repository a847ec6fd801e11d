import {
  type ReactElement,
  type ReactNode,
  type RefObject,
  useDeferredValue,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import { useApp } from '../state/store';

export interface Size {
  width: number;
  height: number;
}

/** The element's size in pixels, kept current. */
export function useSize<Target extends Element>(): [RefObject<Target | null>, Size] {
  const ref = useRef<Target>(null);
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return;
    const measure = (): void => {
      const { clientWidth: width, clientHeight: height } = element;
      setSize((last) => (last.width === width && last.height === height ? last : { width, height }));
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [ref, size];
}

/**
 * The room for a chart. It fills its card unless given a `height`, and stacks whatever `children` draws for that
 * size: a `CanvasLayer` first, then an `<svg>`.
 */
export function Plot({ height, children }: { height?: number; children: (size: Size) => ReactNode }): ReactElement {
  const [ref, size] = useSize<HTMLDivElement>();
  // While training takes the cores, a screenful of new charts in one go would hold up the page, so React draws them in slices.
  const due = useDeferredValue(true, useApp.getState().run?.status !== 'training');
  return (
    <div
      ref={ref}
      className="plot"
      style={height === undefined ? undefined : { height, minHeight: height, flex: 'none' }}
    >
      {due && size.width > 0 && size.height > 0 && children(size)}
    </div>
  );
}
