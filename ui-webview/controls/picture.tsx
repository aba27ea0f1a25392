import { effect } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

/**
 * Called for each size of the canvas, to prepare what depends on the size. It returns the function that draws on the
 * cleared canvas.
 */
export type Painter = (pen: CanvasRenderingContext2D) => () => void;

/**
 * A canvas that is redrawn whenever a signal that its drawing has read changes. Draw whatever moves with the sound on
 * one, because moving an element makes the browser lay the page out again. Without a name, screen readers skip it.
 */
export function Picture({ name, painter }: { name?: string; painter: Painter }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);

  useLayoutEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    const pen = element.getContext('2d') as CanvasRenderingContext2D;
    let stop: (() => void) | undefined;
    const observer = new ResizeObserver(() => {
      const { left, right, top, bottom } = element.getBoundingClientRect();
      element.width = pixelOf(right) - pixelOf(left);
      element.height = pixelOf(bottom) - pixelOf(top);
      const draw = painter(pen);
      stop?.();
      stop = effect(() => {
        pen.clearRect(0, 0, element.width, element.height);
        pen.save();
        draw();
        pen.restore();
      });
    });
    observer.observe(element);
    return () => {
      stop?.();
      observer.disconnect();
    };
  }, [painter]);

  return <canvas ref={canvas} role="img" aria-label={name} aria-hidden={!name} />;
}

/** Where on the screen an edge of a box is drawn. */
function pixelOf(place: number): number {
  return Math.round(place * devicePixelRatio);
}

/** For a drawing around the origin, in a square that runs from −1 to 1 with y downward. */
export function centred(draw: (pen: CanvasRenderingContext2D) => void): Painter {
  return (pen) => {
    const [across, down] = [pen.canvas.width / 2, pen.canvas.height / 2];
    return () => {
      pen.setTransform(across, 0, 0, down, across, down);
      draw(pen);
    };
  };
}
