import { BarChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent, LegendComponent, TitleComponent } from 'echarts/components';
import { type EChartsCoreOption, format, init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';

use([BarChart, LineChart, ScatterChart, GridComponent, LegendComponent, TitleComponent, SVGRenderer]);

/** After Okabe and Ito: they stay apart for colour-blind readers. */
export const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];

/** `title` is for screen readers. */
export function drawSvg(title: string, width: number, height: number, option: EChartsCoreOption): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height });
  chart.setOption({ animation: false, backgroundColor: '#fff', color: COLOURS, ...option });
  const svg = chart.renderToSVGString().replace('>', () => `>\n<title>${format.encodeHTML(title)}</title>`);
  chart.dispose();
  // The library numbers its ids across charts, which would tie each file to those drawn before it.
  return `${svg.replace(/ class="zr[^"]*"|<style.*<\/style>/gs, '').replace(/(?<=id="|url\(#)zr\d+-/g, 'plot-')}\n`;
}
