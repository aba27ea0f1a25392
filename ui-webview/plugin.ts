// The page that the plugins embed.

import { connectToPlugin } from './bridge/webkit.ts';
import { startEditor } from './editor.tsx';

startEditor(connectToPlugin(), { resizable: true });
