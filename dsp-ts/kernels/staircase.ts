/** Gives `fine` the k-th coarse value from edge k up to edge k + 1, and leaves the rest alone. The edges never fall. */
export function staircase(fine: Float32Array, coarse: Float32Array, edges: Int32Array): void {
  for (let k = 0; k < coarse.length; k++) fine.fill(coarse[k], edges[k], edges[k + 1]);
}
