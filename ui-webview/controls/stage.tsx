import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

/** Gives its children `--side`, that of the largest square that fits in it. Container units would need Safari 16. */
export function Stage({ children }: { children: ComponentChildren }): JSX.Element {
  const stage = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const element = stage.current as HTMLDivElement;
    const measure = (): void => {
      const { width, height } = element.getBoundingClientRect();
      element.style.setProperty('--side', `${Math.min(width, height)}px`);
    };
    // At once too, so that no picture starts without a size.
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  return (
    <div class="stage" ref={stage}>
      {children}
    </div>
  );
}
