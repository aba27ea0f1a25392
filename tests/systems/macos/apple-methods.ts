// The methods that Apple's headers declare, read from Rust's bindings, which are generated from those headers.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crate } from '../../../bundle/systems/registries.ts';

const version = '0.3.2';
const FRAMEWORKS = {
  webKit: {
    name: 'objc2-web-kit',
    version,
    sha256: 'b2e5aaab980c433cf470df9d7af96a7b46a9d892d521a2cbbb2f8a4c16751e7f',
  },
  appKit: {
    name: 'objc2-app-kit',
    version,
    sha256: 'd49e936b501e5c5bf01fda3a9452ff86dc3ea98ad5f283e1455153142d97518c',
  },
  foundation: {
    name: 'objc2-foundation',
    version,
    sha256: 'e3e0adef53c21f888deb4fa59fc59f7eb17404926ee8a6f59f5df0fd7f9f3272',
  },
};

/** The headers of a class and its ancestors, where that isn't just its own. The delegate is an NSObject with protocols. */
const HEADERS = {
  NSNumber: ['NSValue'],
  NSObject: ['WKNavigationDelegate', 'WKScriptMessageHandler'],
  NSTextField: ['NSTextField', 'NSControl', 'NSView'],
  WKWebView: ['WKWebView', 'NSView', 'NSResponder'],
};

const ROOT_METHODS = { alloc: 'Retained<Self>', init: 'Retained<Self>', release: '' };

/** The Edit menu's actions. WKWebView answers them (WebKit's WKWebViewMac.mm), but only NSText declares them. */
const editActions = () => methodsIn('NSText').filter(([selector]) => /^(copy|cut|paste):$/.test(selector));

function methodsIn(header) {
  const framework = header.startsWith('WK') ? 'webKit' : /String|Value/.test(header) ? 'foundation' : 'appKit';
  const source = readFileSync(join(crate(FRAMEWORKS[framework]), 'src', 'generated', `${header}.rs`), 'utf8');
  const declarations = source.matchAll(/#\[unsafe\(method\(([\w:]+)\)\)\][^;]*?\)(?:\s+-> ([^;()]+))?;/g);
  return [...declarations].map(([, selector, result = '']) => [selector, result]);
}

/** The type of each method's result, by its selector. */
export const methodsOf = (className) => ({
  ...ROOT_METHODS,
  ...Object.fromEntries((HEADERS[className] ?? [className]).flatMap(methodsIn)),
  ...Object.fromEntries(className === 'WKWebView' ? editActions() : []),
});
