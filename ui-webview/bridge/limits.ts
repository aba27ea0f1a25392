// What the page and the plugin agree on. The build writes these into the C++ tables.

/** Sizes of the window, before the host's scale. */
export const SMALLEST_EDITOR = { width: 960, height: 580 };
export const USUAL_EDITOR = { width: 1160, height: 700 };
export const LARGEST_EDITOR = { width: 3840, height: 2320 };

export const LARGEST_MEMO_BYTES = 1 << 16;
