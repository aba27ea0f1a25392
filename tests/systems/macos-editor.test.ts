// The macOS editor's code, compiled for Linux and run on a stand-in for Cocoa. It shows what the code sends, and
// nothing of how a Mac answers.

import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { MACOS_EDITOR_SOURCES } from '../../bundle/lint/macos.ts';
import { ROOT } from '../../bundle/project.ts';
import { workspace } from '../support/workspace.ts';
import { methodsOf } from './macos/apple-methods.ts';

const { at } = workspace();

const play = (...missing) => execFileSync(at('stand-in'), missing, { encoding: 'utf8' }).trim().split(/ *\n/);
const outcomesOf = (lines) => lines.filter((line) => /^= (?!calls)/.test(line)).map((line) => line.slice(2));

beforeAll(() => {
  const files = [...MACOS_EDITOR_SOURCES, join(import.meta.dirname, 'macos/stand_in.cpp')];
  writeFileSync(at('all.cpp'), files.map((path) => `#include "${path}"\n`).join(''));
  const options = ['-std=c++20', '-fsanitize=address', '-Wl,--wrap=dlopen,--wrap=dlsym', `-I${ROOT}plugin-host`];
  execFileSync('g++', [...options, at('all.cpp'), '-o', at('stand-in')]);
});

test('it loads the page alone, relays both ways at the pace of the page, and releases all that it made', () => {
  const lines = play();
  expect(outcomesOf(lines)).toEqual([
    'offers an editor 1',
    ...['policy 1', 'policy 0'],
    'received a request',
    ...['flushed 1', 'flushed 0', 'flushed 0'],
    "ended: WebKit's page process died",
    'policy 0',
  ]);
  expect(lines.filter((line) => /HTML|JavaScript|setFrame: 9/.test(line))).toEqual([
    'WKWebView loadHTMLString:baseURL: the page',
    expect.stringMatching(/taken.postMessage\(0\);upstageReceive\(1\);$/),
    expect.stringMatching(/taken.postMessage\(0\);upstageReceive\(2\);upstageReceive\(3\);$/),
    'NSView setFrame: 900x700',
    'WKWebView setFrame: 900x700',
  ]);
  const count = (selector) => lines.filter((line) => line.includes(selector)).length;
  expect([count('addScriptMessageHandler'), count('removeScriptMessageHandler'), count('removeFromSuperview')]).toEqual(
    [3, 3, 2],
  );
});

test('the space bar goes to the host, except in a text field', () => {
  expect(play().filter((line) => /^\w+ key(Down|Up)/.test(line))).toEqual([
    'NSResponder keyDown:',
    'WKWebView keyUp:',
    'WKWebView keyDown:',
  ]);
});

test('Command with A, C, V or X edits a text field that has the focus, and WebKit passes on any other shortcut', () => {
  const sent = play().flatMap((line) => line.match(/(?<=^WKWebView )(performKey\w+|selectAll|copy|paste|cut):/g) ?? []);
  const passedOn = 'performKeyEquivalent:';
  expect(sent).toEqual([passedOn, 'selectAll:', 'copy:', 'paste:', 'cut:', ...Array(3).fill(passedOn)]);
});

test("every selector is in Apple's headers for its class, and none returns a struct", () => {
  const lines = play();
  const sent = [...new Set(lines.filter((line) => /^[A-Z]/.test(line)).map((line) => line.split(' ', 2).join(' ')))];
  for (const [className, selector] of sent.map((line) => line.split(' ')))
    expect(methodsOf(className)[selector] ?? 'not declared', `${className} ${selector}`).toMatch(
      /^($|(Option<)?Retained<|bool$|c_ushort$|NSEventModifierFlags$|\*const c_char$)/,
    );
  const defined = lines.filter((line) => line.startsWith('= calls')).map((line) => line.split(' ')[2]);
  expect(Object.keys({ ...methodsOf('NSObject'), ...methodsOf('WKWebView') })).toEqual(expect.arrayContaining(defined));

  const inSources = MACOS_EDITOR_SOURCES.flatMap(
    (path) => readFileSync(path, 'utf8').match(/(?<=")\w{2,}:[\w:]*(?=")/g) ?? [],
  );
  expect([...sent.map((line) => line.split(' ')[1]), ...defined], 'the stand-in meets them all').toEqual(
    expect.arrayContaining(inSources),
  );
});

test.each(['WebKit', 'NSView', 'NSTextField', 'WKWebView', 'WKWebViewConfiguration', 'WKWebsiteDataStore'])(
  'without %s it offers no editor',
  (missing) => {
    expect(outcomesOf(play(missing))).toEqual(['offers an editor 0', 'refused: this macOS has no WKWebView']);
  },
);

test('a method that is missing is an error with a cause, not an exception in the host', () => {
  expect(outcomesOf(play('wrappingLabelWithString:'))).toEqual(['offers an editor 1', 'refused: macOS made no label']);
});
