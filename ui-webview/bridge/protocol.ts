// Every message between the editor and its host, which is a plugin or the preview. The receiver validates each one:
// with these schemas, or in a plugin with plugin-host/editor/protocol.cpp.

import * as v from 'valibot';
import { findLayout, LAYOUTS } from '../../dsp-ts/layouts.ts';
import { FRAME } from '../../dsp-ts/meters/frame.ts';
import { PARAMETERS } from '../../dsp-ts/settings/parameters.ts';
import { LARGEST_MEMO_BYTES } from './limits.ts';

const Id = v.picklist(PARAMETERS.map(({ id }) => id));
const Finite = v.pipe(v.number(), v.finite());
const Amount = v.pipe(Finite, v.minValue(0));
const Memo = v.pipe(v.string(), v.maxBytes(LARGEST_MEMO_BYTES));
const LayoutName = v.pipe(v.picklist(LAYOUTS.map(({ name }) => name)), v.transform(findLayout));

function fromBase64(text: string): ArrayBuffer {
  // Only newer web views have it.
  const native = Uint8Array as { fromBase64?(text: string): Uint8Array<ArrayBuffer> };
  if (native.fromBase64) return native.fromBase64(text).buffer;
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return bytes.buffer;
}

/** Base64 where the message travels as JSON. */
const Bytes = v.union([
  v.pipe(
    v.string(),
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      try {
        return fromBase64(dataset.value);
      } catch {
        addIssue({ message: 'not base64' });
        return NEVER;
      }
    }),
  ),
  v.instance(ArrayBuffer),
]);

const Frames = v.pipe(
  Bytes,
  v.check((bytes) => bytes.byteLength % (FRAME.length * Float32Array.BYTES_PER_ELEMENT) === 0, 'not whole frames'),
  v.transform((bytes) => new Float32Array(bytes)),
);

function message<const Type extends string, const Fields extends v.ObjectEntries>(
  type: Type,
  fields: Fields,
): v.ObjectSchema<Fields & { type: v.LiteralSchema<Type, undefined> }, undefined> {
  return v.object({ ...fields, type: v.literal(type) });
}

/** From the editor. Values are in plain units, and a choice is its option's index. */
export const Request = v.variant('type', [
  /** The host answers with all `values`, its `memo` and its `setup`, and starts the meters. */
  message('ready', {}),
  message('begin', { id: Id }),
  message('change', { id: Id, value: Finite }),
  message('end', { id: Id }),
  /** In pixels. */
  message('resize', { width: Amount, height: Amount }),
  /** Text that the host keeps, unread, with its state. */
  message('remember', { memo: Memo }),
  message('listPresets', {}),
  message('loadPreset', { name: v.string() }),
  message('savePreset', { name: v.string(), text: v.string(), replace: v.boolean() }),
  message('deletePreset', { name: v.string() }),
]);

/** From the host. */
export const Notice = v.variant('type', [
  message('setup', {
    input: LayoutName,
    output: LayoutName,
    /** 0 while the host hasn't said. */
    sampleRateHz: Amount,
    latencyFrames: Amount,
    active: v.boolean(),
    /** What the script threw, or nothing. */
    fault: v.string(),
  }),
  /** The values that have changed. `heard` counts the `change` requests that the host had taken by then. */
  message('values', { values: v.record(Id, Finite), heard: Amount }),
  message('meters', { frames: Frames }),
  message('memo', { memo: Memo }),
  /** The user's presets. */
  message('presets', { folder: v.string(), names: v.array(v.string()) }),
  message('preset', { name: v.string(), bytes: Bytes }),
  message('saved', { name: v.string() }),
  message('problem', { text: v.string() }),
]);

export type Request = v.InferOutput<typeof Request>;
export type Notice = v.InferOutput<typeof Notice>;
export type SentNotice = v.InferInput<typeof Notice>;
export type Setup = Extract<Notice, { type: 'setup' }>;

/** The editor's connection to a host. */
export interface Bridge {
  send(request: Request): void;
  listen(receive: (notice: unknown) => void): void;
}
