import { unpack } from '../network/weights.ts';
import file from './weights.json' with { type: 'json' };

export const AMBIENCE_WEIGHTS = unpack(file);
