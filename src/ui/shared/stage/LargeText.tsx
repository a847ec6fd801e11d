import type { CSSProperties, HTMLAttributes, ReactElement } from 'react';
import { ChartTextSize, useLargeTextSize } from '../charts/textSize';
import './picture.css';

/** A part of the page whose text and charts grow with the window. */
export function LargeText({ className, ...rest }: HTMLAttributes<HTMLDivElement>): ReactElement {
  const size = useLargeTextSize();
  return (
    <ChartTextSize value={size}>
      <div {...rest} className={`large ${className}`} style={{ '--text-size': `${size}px` } as CSSProperties} />
    </ChartTextSize>
  );
}
