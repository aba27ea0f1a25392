/** The manual's directions in a layout with rears, in degrees to the left and upward. Each R speaker mirrors its L. */
export const LEFT_BEARINGS = {
  L: [30, 0],
  Lw: [60, 0],
  Ls: [90, 0],
  Lrs: [145, 0],
  Ltf: [45, 40],
  Ltm: [90, 40],
  Ltr: [135, 40],
};
