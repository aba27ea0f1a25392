import { drawSvg } from '../../../cli/analysis/svg-chart.ts';

export interface Axis {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  readonly logarithmic?: boolean;
}

export interface Chart {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly lines: Readonly<Record<string, readonly (readonly [number, number])[]>>;
}

function axisOption({ name, min, max, logarithmic }: Axis, nameGap: number): object {
  const ticks = logarithmic ? { customValues: [20, 50, 100, 200, 500, 1000, 2000, 5000, 10000, 20000] } : {};
  const formatter = (value: number): string => (logarithmic && value >= 1000 ? `${value / 1000}k` : String(value));
  return {
    type: logarithmic ? 'log' : 'value',
    ...{ name, min, max, nameGap, nameLocation: 'middle' },
    axisLine: { onZero: false },
    axisTick: ticks,
    axisLabel: { ...ticks, formatter },
  };
}

export function toSvg({ title, x, y, lines }: Chart): string {
  return drawSvg(title, 760, 340, {
    title: { text: title, left: 'center', top: 6, textStyle: { fontSize: 14 } },
    legend: { top: 32, icon: 'rect', itemHeight: 3, itemGap: 24 },
    grid: { left: 60, right: 24, top: 66, bottom: 48 },
    xAxis: axisOption(x, 28),
    yAxis: axisOption(y, 38),
    series: Object.entries(lines).map(([name, points]) => ({
      name,
      type: 'line',
      showSymbol: false,
      lineStyle: { width: 1.6 },
      // Rounding keeps the file the same from one machine to the next.
      data: points.map(([at, value]) => [at, Number(Math.max(value, y.min - 1).toFixed(2))]),
    })),
  });
}
