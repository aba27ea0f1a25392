import { init } from 'echarts';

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

/** After Okabe and Ito: they stay apart for colour-blind readers. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];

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
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: 760, height: 340 });
  chart.setOption({
    animation: false,
    backgroundColor: '#fff',
    color: COLOURS,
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
  const svg = chart.renderToSVGString().replace('>', `>\n<title>${title}</title>`);
  chart.dispose();
  // The library numbers its ids across charts, which would tie each file to those drawn before it.
  return `${svg.replace(/ class="zr[^"]*"|<style.*<\/style>/gs, '').replace(/zr\d+-/g, 'plot-')}\n`;
}
