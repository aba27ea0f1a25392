import type { JSX } from 'preact';
import { tint } from '../colours.ts';
import { centred, Picture } from '../controls/picture.tsx';
import { Stage } from '../controls/stage.tsx';
import { tip } from '../controls/tooltip.tsx';
import { drawn, figured } from '../state/readings.ts';
import { Faults } from './faults.tsx';
import { correlation, paintGoniometer, SCOPE_RADIUS } from './goniometer.ts';
import { Meter } from './meter.tsx';

const R = SCOPE_RADIUS;
const D = SCOPE_RADIUS * Math.SQRT1_2;

const GONIOMETER = centred(paintGoniometer);

const CORRELATION = centred((pen) => {
  void drawn.pictures.value;
  const value = correlation() ?? 0;
  pen.fillStyle = tint(value < 0 ? 'alarm' : 'ear', 1);
  pen.fillRect(0, -1, value, 2);
});

function Correlation(): JSX.Element {
  void figured.value;
  const value = correlation();
  const text = value === undefined ? '–' : `${value < -0.005 ? '−' : '+'}${Math.abs(value).toFixed(2)}`;
  return (
    <div class="correlation" {...tip('+1 is mono, 0 is unrelated sides, and below 0 they cancel in mono.')}>
      <div class="row">
        <span class="label">Correlation</span>
        <b>{text}</b>
      </div>
      <Meter look="gauge" name="Correlation" min={-1} max={1} value={value ?? 0} text={text}>
        <Picture painter={CORRELATION} />
      </Meter>
      <div class="row scale" aria-hidden="true">
        <span>−1</span>
        <span>0</span>
        <span>+1</span>
      </div>
    </div>
  );
}

/** The pair that the upmix is given. */
export function Image(): JSX.Element {
  return (
    <section class="panel image" aria-label="Stereo image">
      <h2>Stereo image</h2>
      <Stage>
        <div class="square" {...tip('L and R as the upmix gets them. The line tracks the strongest source.')}>
          <svg class="grid" viewBox="-1 -1 2 2" aria-hidden="true">
            <circle class="floor" r={R} />
            <path d={`M0 ${-R}V${R}M${-R} 0H${R}M${-D} ${-D}L${D} ${D}M${D} ${-D}L${-D} ${D}`} />
          </svg>
          <Picture name="Goniometer" painter={GONIOMETER} />
          <span class="corner left">L</span>
          <span class="corner right">R</span>
        </div>
      </Stage>
      <Correlation />
      <Faults />
    </section>
  );
}
