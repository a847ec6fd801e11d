import { type RefObject, useEffect, useState } from 'react';

const restMs = 200;

/** `value` at once while the element is in sight, and otherwise only when it has stopped changing. */
export function useDebouncedOffscreen<Value>(value: Value, element: RefObject<Element | null>): Value {
  const [inSight, setInSight] = useState(false);
  const [rested, setRested] = useState(value);
  useEffect(() => {
    if (!element.current) return;
    const observer = new IntersectionObserver((entries) => setInSight(entries[entries.length - 1].isIntersecting), {
      rootMargin: '-4px',
    });
    observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  useEffect(() => {
    const timer = setTimeout(() => setRested(value), restMs);
    return () => clearTimeout(timer);
  }, [value]);
  return inSight ? value : rested;
}
