// What `upstage/stream` exports everywhere but in Node. Its types stand for both.

export type * from './types.ts';
export { createUpmixer } from './upmixer.ts';
export { createUpmixerNode } from './upmixer-node.ts';
