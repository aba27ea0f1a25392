/** Copies `count` samples. The script can't use `subarray` for that, because it allocates. `aStart` may be a cell. */
export function copy(
  out: Float32Array,
  outStart: number,
  a: Float32Array,
  aStart: number | Float32Array,
  count: number,
): void {
  const start = typeof aStart === 'number' ? aStart : aStart[0];
  out.set(a.subarray(start, start + count), outStart);
}

/** Puts a span of a block at the end of a signal. For a span from 0, the older samples first move down by a block. */
export function slide(signal: Float32Array, block: Float32Array, span: Int32Array): void {
  if (span[0] === 0 && span[1] > 0) signal.copyWithin(0, block.length);
  copy(signal, signal.length - block.length + span[0], block, span[0], span[1] - span[0]);
}
