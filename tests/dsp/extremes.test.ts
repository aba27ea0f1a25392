import fc from 'fast-check';
import { expect, test } from 'vitest';
import { outputsFor, SOURCES } from '../../dsp-ts/connections.ts';
import { PARAMETERS, SPEAKER_GROUP } from '../../dsp-ts/settings/parameters.ts';
import { settingOf } from '../support/automation.ts';
import { noise, peak } from '../support/signals.ts';
import { upmix } from '../support/upmix.ts';

const anyValue = ({ kind, min, max, default: usual }) =>
  kind === 'number' ? fc.oneof(fc.constantFrom(min, max, usual), fc.double({ min, max, noNaN: true })) : fc.nat(max);

const anySettings = fc.record(
  Object.fromEntries(
    PARAMETERS.filter(({ id, group }) => group !== SPEAKER_GROUP && !/^(bypass|output-gain)$/.test(id)).map(
      (parameter) => [parameter.id, anyValue(parameter).map((value) => settingOf(parameter, value))],
    ),
  ),
);

const anyConnection = fc
  .constantFrom(...SOURCES)
  .chain((input) => fc.tuple(fc.constant(input), fc.constantFrom(...outputsFor(input))));

test('any settings, and a jump to any others, give a bounded output at any rate and level', () => {
  const rates = fc.constantFrom(1000, 8000, 11025, 44100, 64000, 192000);
  const levels = fc.constantFrom(1e-25, 0.1, 1e8);
  const property = fc.property(
    anyConnection,
    anySettings,
    anySettings,
    rates,
    levels,
    ([input, output], first, second, rate, level) => {
      const channels = input.speakers.map((_, i) => noise(12000, i + 1, level));
      const changes = Object.entries(second).map(([id, value]) => [4000, id, value]);
      const speakers = upmix(channels, output.name, first, { rate, changes });
      expect(peak(...Object.values(speakers))).toBeLessThan(200 * peak(...channels));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 150 });
});
