// ADM files that define their own speakers.

import { expect, test } from 'vitest';
import { readSource, saved } from '../support/in-process.ts';
import { chunk, joined, numbered, words } from '../support/riff.ts';
import { workspace } from '../support/workspace.ts';

const { at } = workspace();
const label = (text) => `<speakerLabel>${text}</speakerLabel>`;
const place = (coordinates) =>
  Object.entries(coordinates)
    .map(([name, value]) => `<position coordinate="${name}">${value}</position>`)
    .join('');

/** Each channel is defined by this XML, or is an object. The track formats are numbered from `firstTrack`. */
function adm(definitions, { firstTrack = 0x1001, filler = '' } = {}) {
  const ids = definitions.map((xml, i) =>
    [0x1001, firstTrack].map((first) => `000${xml ? 1 : 3}${(first + i).toString(16)}`),
  );
  const entries = ids.flatMap(([, track], i) => [
    words([2, i + 1]),
    `ATU_0000000${i.toString(16)}AT_${track}_01AP_00011001\0`,
  ]);
  const formats = ids.map(
    ([channel, track], i) =>
      `${filler}<audioChannelFormat audioChannelFormatName="Any" audioChannelFormatID="AC_${channel}"><audioBlockFormat>${definitions[i]}</audioBlockFormat></audioChannelFormat>` +
      `<audioStreamFormat audioStreamFormatID="AS_${track}"><audioChannelFormatIDRef>AC_${channel}</audioChannelFormatIDRef><audioTrackFormatIDRef>AT_${track}_01</audioTrackFormatIDRef></audioStreamFormat>`,
  );
  const chna = chunk('chna', joined(words([2, ids.length], [2, ids.length]), ...entries));
  return numbered(ids.length, {
    after: [chunk('axml', `<audioFormatExtended>${formats.join('')}</audioFormatExtended>`), chna],
  });
}

const labelled = (labels, prefix = '') => labels.split(' ').map((text) => label(prefix + text));
const DOLBY_7_1 = labelled('L R C LFE Lss Rss Lrs Rrs', 'RC_');

async function reading(bytes, declared = {}) {
  const { layout, channels, doubt } = await readSource(saved(at('in.wav'), bytes), declared);
  return [layout, channels.map(([sample]) => sample * 32768).join(' '), doubt];
}

test.each([
  ["Dolby's 7.1", adm(DOLBY_7_1), '7.1', '1 2 3 4 7 8 5 6'],
  ["Dolby's 7.0", adm(labelled('L R C Lss Rss Lrs Rrs', 'RC_')), '7.0', '1 2 3 6 7 4 5'],
  ["Dolby's 5.1 in film order", adm(labelled('L C R Ls Rs LFE', 'RC_')), '5.1', '1 3 2 6 4 5'],
  ['ids that lead on to others', adm(DOLBY_7_1, { firstTrack: 0x1003 }), '7.1', '1 2 3 4 7 8 5 6'],
  [
    'definitions that lie megabytes apart',
    adm(DOLBY_7_1, { filler: ' '.repeat(2 ** 19 - 70) }),
    '7.1',
    '1 2 3 4 7 8 5 6',
  ],
  [
    "the ITU's labels",
    adm(labelled('M+030 M-030 M+000 LFE1 M+090 M-090 M+135 M-135', 'urn:itu:bs:2051:0:speaker:')),
    '7.1',
    '1 2 3 4 7 8 5 6',
  ],
  ['angles alone', adm([0, 30, -30, -110, 110].map((azimuth) => place({ azimuth, elevation: 0 }))), '5.0', '2 3 1 5 4'],
  [
    'Cartesian positions alone',
    adm(
      [
        [-1, 1],
        [1, 1],
        [0, 1],
        [-1, 0],
        [1, 0],
        [-1, -1],
        [1, -1],
      ].map(([X, Y]) => place({ X, Y })),
    ),
    '7.0',
    '1 2 3 6 7 4 5',
  ],
])('a bed with %s is known', async (_, bytes, layout, order) => {
  expect(await reading(bytes)).toEqual([layout, order, undefined]);
});

test.each([
  ['it is 7.1.2, which is immersive', [...DOLBY_7_1, ...labelled('Lts Rts', 'RC_')]],
  ['it is ADM with objects', [...DOLBY_7_1, '', '']],
])('%s, and --source still finds the sides and the rears of its bed', async (cause, definitions) => {
  await expect(reading(adm(definitions))).rejects.toThrow(cause);
  expect((await reading(adm(definitions), { source: '7.1' }))[1]).toBe('1 2 3 4 7 8 5 6');
});

test.each([
  ['it is 6.1', 'M+030 M-030 M+000 LFE1 M+110 M-110 M+180'],
  ['its channels are L R C LFE Ls Rs ?', 'M+030 M-030 M+000 LFE1 M+110 M-110 T+000'],
])('a bed that is none of ours is not guessed at: %s', async (cause, labels) => {
  await expect(reading(adm(labelled(labels)))).rejects.toThrow(cause);
});
