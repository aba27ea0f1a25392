// For a script that runs dsp-ts from its sources: `node --import tsx --import ./bundle/formulas/register.ts SCRIPT`.

import { register } from 'node:module';

register('./loaders.ts', import.meta.url);
