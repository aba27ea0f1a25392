import type { Point, Polyline } from './smoother.ts';

/** A fault that a recording has, in short. */
export interface Summary {
  /** The median of the time that has it. */
  readonly usual: number;
  readonly fromSeconds: number;
  readonly toSeconds: number;
}

/** One fault's value through a recording. */
export class Trajectory {
  /** Straight lines join them, and the first and the last hold to the ends. Two at one time make a step. */
  private readonly points: readonly Point[];

  constructor(polylines: readonly Polyline[]) {
    this.points = polylines.flatMap((polyline, i) => {
      const [last, next] = [polyline[polyline.length - 1], polylines[i + 1]?.[0]];
      if (!next) return polyline;
      const seconds = (last.seconds + next.seconds) / 2;
      const inOrder = polyline.filter((point) => point.seconds < next.seconds);
      const step = [last, next].map(({ value }) => ({ seconds: Math.min(seconds, next.seconds), value }));
      return [...inOrder, ...step];
    });
  }

  get healthy(): boolean {
    return this.points.every(({ value }) => value === 0);
  }

  at(seconds: number): number {
    const { points } = this;
    let [low, high] = [-1, points.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (points[middle].seconds <= seconds) low = middle;
      else high = middle;
    }
    const [before, after] = [points[low], points[high]];
    if (!before || !after) return (before ?? after)?.value ?? 0;
    return (
      before.value + ((after.value - before.value) * (seconds - before.seconds)) / (after.seconds - before.seconds)
    );
  }

  summary(lengthSeconds: number): Summary | undefined {
    const { points } = this;
    const faulty = points.filter(({ value }) => value !== 0);
    if (faulty.length === 0) return undefined;
    const values = faulty.map(({ value }) => value).sort((a, b) => a - b);
    const [first, last] = [faulty[0], faulty[faulty.length - 1]];
    return {
      usual: values[values.length >> 1],
      fromSeconds: first === points[0] ? 0 : first.seconds,
      toSeconds: last === points[points.length - 1] ? lengthSeconds : last.seconds,
    };
  }
}
