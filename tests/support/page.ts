// The plugins' page in Chromium, with a stand-in for the helper.

import type { Browser, Locator, Page, ViewportSize } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { pluginPage } from '../../bundle/page.ts';
import { USUAL_EDITOR } from '../../ui-webview/bridge/limits.ts';

/** Inside the page. */
declare const window: { sent: unknown[]; webkit: object; upstageReceive(notice: object): void };
declare const document: { readonly fonts: { readonly ready: Promise<unknown> } };

interface PluginPage {
  readonly page: Page;
  tell(notice: object): Promise<void>;
  /** Those since the last call. */
  requests(): Promise<unknown[]>;
  /** The addresses that it has asked for. */
  readonly loads: readonly string[];
  /** The first requests. */
  readonly greeting: readonly unknown[];
}

let html: string | undefined;

const SETUP = {
  type: 'setup',
  input: 'stereo',
  output: '7.1.4',
  sampleRateHz: 48000,
  latencyFrames: 2048,
  active: true,
  fault: '',
};

/** Fails the test if the page throws or logs an error, such as one of its policy. */
export async function newPage(browser: Browser, viewport: ViewportSize = USUAL_EDITOR): Promise<Page> {
  const page = await browser.newPage({ viewport });
  const errors: string[] = [];
  page.setDefaultTimeout(30_000);
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  onTestFinished(async () => {
    await page.close();
    if (errors.length > 0) throw new Error(errors.join('\n'));
  });
  return page;
}

export async function openPluginPage(
  browser: Browser,
  {
    setup = {},
    viewport,
    prepare,
  }: { setup?: object; viewport?: ViewportSize; prepare?(blank: Page): Promise<unknown> } = {},
): Promise<PluginPage> {
  html ??= await pluginPage();
  const page = await newPage(browser, viewport);
  const loads: string[] = [];
  page.on('request', (request) => request.url().startsWith('data:') || loads.push(request.url()));
  await page.evaluate(() => {
    window.sent = [];
    const plugin = { postMessage: (json: string) => window.sent.push(JSON.parse(json)) };
    window.webkit = {
      messageHandlers: { plugin, typing: { postMessage: (on: boolean) => Object.assign(window, { typing: on }) } },
    };
  });
  await prepare?.(page);
  await page.setContent(html);
  const tell = (notice: object): Promise<void> => page.evaluate((sent) => window.upstageReceive(sent), notice);
  await tell({ ...SETUP, ...setup });
  await page.getByRole('tablist', { name: 'Pages' }).waitFor();
  await page.evaluate(() => document.fonts.ready);
  const requests = (): Promise<unknown[]> => page.evaluate(() => window.sent.splice(0));
  return { page, tell, requests, loads, greeting: await requests() };
}

export const knob = (page: Page, name: string): Locator => page.getByRole('slider', { name, exact: true });
export const button = (page: Page, name: string | RegExp): Locator =>
  page.getByRole('button', { name, exact: typeof name === 'string' });
export const shown = (page: Page, name: string): Promise<string | null> =>
  knob(page, name).getAttribute('aria-valuetext');

export const openTab = (page: Page, name: string): Promise<void> =>
  page.getByRole('tab', { name, exact: true }).click();

export async function middleOf(locator: Locator): Promise<[x: number, y: number]> {
  const box = await locator.boundingBox();
  if (!box) throw new Error(`${locator} is not shown`);
  const { x, y, width, height } = box;
  return [Math.round(x + width / 2), Math.round(y + height / 2)];
}

export async function dragBy(locator: Locator, right: number, down: number): Promise<void> {
  const { mouse } = locator.page();
  const [x, y] = await middleOf(locator);
  await mouse.move(x, y);
  await mouse.down();
  await mouse.move(x + right, y + down, { steps: 4 });
  await mouse.up();
}

export async function choosePreset(page: Page, name: string): Promise<void> {
  await button(page, /^Preset: /).click();
  await page.getByRole('dialog').getByText(name, { exact: true }).click();
}

export async function savePreset(page: Page, name: string): Promise<void> {
  await button(page, /^Preset: /).click();
  await page.getByLabel('Preset name').fill(name);
  await page.keyboard.press('Enter');
}
