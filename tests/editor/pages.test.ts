import { afterAll, expect, test } from 'vitest';
import { SMALLEST_EDITOR } from '../../ui-webview/bridge/limits.ts';
import { PAGES } from '../../ui-webview/panels/pages.ts';
import { launchBrowser } from '../support/browser.ts';
import { choosePreset, knob, openPluginPage, openTab } from '../support/page.ts';

const browser = await launchBrowser();
afterAll(() => browser.close());

const selected = (page) => page.getByRole('tab', { selected: true }).allTextContents();
const offered = (page) => page.getByRole('tablist', { name: 'Details' }).getByRole('tab').allTextContents();
const choose = (page, name) => page.getByRole('radio', { name, exact: true }).click();
const memoOf = (tab) => ({ type: 'memo', memo: JSON.stringify({ tab }) });

const ALWAYS = ['Surrounds', 'Tone and delay', 'Widener'];

test("a method's details open as it is chosen, and go with it", async () => {
  const { page, tell } = await openPluginPage(browser);
  expect([await selected(page), await offered(page)]).toEqual([['Space', 'Surrounds'], ALWAYS]);
  await choose(page, 'Spread');
  expect(await selected(page)).toEqual(['Space', 'Spread']);
  expect(await offered(page)).toEqual([...ALWAYS, 'Spread', 'Object']);
  await page.keyboard.press('ArrowUp');
  expect(await selected(page)).toEqual(['Space', 'Classic']);
  await page.keyboard.press('ArrowUp');
  expect([await selected(page), await offered(page)]).toEqual([['Space', 'Surrounds'], ALWAYS]);
  await tell({ type: 'values', values: { method: 2 }, heard: 3 });
  expect(await selected(page), 'after automation').toEqual(['Space', 'Surrounds']);
  await openTab(page, 'Centre and dialogue');
  expect(await knob(page, 'Tracking time').count()).toBe(0);
  await choose(page, 'Classic');
  expect(await knob(page, 'Tracking time').count()).toBe(1);
});

test('each tab that 0.1.0 could remember opens on its controls, even if their method is not chosen', async () => {
  const { page, tell } = await openPluginPage(browser);
  for (const [tab, pageName, control] of [
    ['Classic centre', 'Centre and dialogue', 'Tracking time'],
    ['Mono bands', 'Source', 'Band count'],
    ['Mono room', 'Source', 'Room lambda'],
    ['Room hold', 'Source', 'Settling time'],
    ['Widener', 'Space', 'Widen amount'],
    ['Spread', 'Space', 'Bank depth'],
    ['Object', 'Space', 'Object height'],
    ['Speakers', 'Speakers', 'Ls trim'],
    ['Main', 'Space', 'Surround amount'],
  ]) {
    await tell(memoOf(tab));
    await knob(page, control).waitFor();
    expect((await selected(page))[0], tab).toBe(pageName);
  }
});

test('at the smallest size, no text of any view overlaps other text or leaves the deck', async () => {
  const { page, tell } = await openPluginPage(browser, { viewport: SMALLEST_EDITOR, setup: { output: '9.1.6' } });
  await tell({ type: 'values', values: { method: 1 }, heard: 0 });
  for (const { name } of PAGES.flatMap(({ views }) => views)) {
    await tell(memoOf(name));
    await page.locator('.plot:not(:has(.legend li))').waitFor({ state: 'detached' });
    const clashes = await page.$eval('.deck', (deck) => {
      const walker = document.createTreeWalker(deck, NodeFilter.SHOW_TEXT);
      const texts = [];
      while (walker.nextNode()) {
        const range = document.createRange();
        range.selectNode(walker.currentNode);
        for (const box of range.getClientRects()) texts.push({ text: range.toString(), box });
      }
      const shared = (a, b, from, to) => Math.min(a[to], b[to]) - Math.max(a[from], b[from]);
      const overlap = (a, b) => shared(a, b, 'left', 'right') > 1 && shared(a, b, 'top', 'bottom') > a.height / 2;
      const { right, bottom } = deck.getBoundingClientRect();
      const clash = ({ box }, i) =>
        box.right > right || box.bottom > bottom || texts.slice(0, i).some((other) => overlap(box, other.box));
      return texts.filter(clash).map(({ text }) => text);
    });
    expect(clashes, name).toEqual([]);
  }
});

test("a preset leaves the house's fold-down alone", async () => {
  const { page } = await openPluginPage(browser);
  await openTab(page, 'Output');
  await page.getByLabel('Surround fold').selectOption({ index: 1 });
  await choosePreset(page, 'film');
  expect(await page.getByLabel('Surround fold').inputValue()).toMatch(/^-6/);
});
