// docs/delivery.md says how each figure was sourced.

export const PUBLISHED_SPECS = {
  'ebu-r128': {
    name: 'ebu-r128',
    source: 'EBU R 128, version 4.0 (2020), with its tolerance for quality control',
    integratedLufs: { target: -23, tolerance: 0.2 },
    truePeakDb: { max: -1 },
  },
  'atsc-a85': {
    name: 'atsc-a85',
    source: 'ATSC A/85:2013, for long-form content',
    dialogueLufs: { target: -24, tolerance: 2 },
    integratedLufs: { target: -24, tolerance: 2 },
    // A/85 leaves it to the mixer whether dialogue is the anchor. This is Netflix's share.
    dialogueFromPercent: 15,
    truePeakDb: { max: -2 },
  },
  netflix: {
    name: 'netflix',
    source: 'Netflix Sound Mix Specifications & Best Practices, v1.4, for near-field mixes',
    dialogueLufs: { target: -27, tolerance: 2 },
    integratedLufs: { target: -24, tolerance: 2 },
    dialogueFromPercent: 15,
    dialogueRelativeGate: false,
    loudnessRangeLu: { min: 4, max: 18, advice: true },
    truePeakDb: { max: -2 },
    sampleRateHz: { target: 48000, tolerance: 0 },
  },
};
