// Kernels between a fine grid and a coarse one. `knots` holds the fine index of each coarse point: it rises
// strictly, from 0 to the last fine index.

/** Draws straight lines through the coarse points. */
export function interpolate(fine: Float32Array, coarse: Float32Array, knots: Int32Array): void {
  for (let k = 0; k + 1 < knots.length; k++) {
    const start = knots[k];
    const width = knots[k + 1] - start;
    const slope = (coarse[k + 1] - coarse[k]) / width;
    for (let i = 0; i < width; i++) fine[start + i] = coarse[k] + slope * i;
  }
  fine[fine.length - 1] = coarse[coarse.length - 1];
}

/** The transpose of `interpolate`: each fine value is shared between the two coarse points around it. */
export function pool(coarse: Float32Array, fine: Float32Array, knots: Int32Array): void {
  let carried = 0;
  for (let k = 0; k + 1 < knots.length; k++) {
    const start = knots[k];
    const width = knots[k + 1] - start;
    let sum = 0;
    let moment = 0;
    for (let i = 0; i < width; i++) {
      sum += fine[start + i];
      moment += fine[start + i] * i;
    }
    coarse[k] = carried + sum - moment / width;
    carried = moment / width;
  }
  coarse[coarse.length - 1] = carried + fine[fine.length - 1];
}
