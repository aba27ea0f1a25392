#pragma once

#include "core/queue.h"
#include "tables.h"

namespace upstage {

/// Only the script and the editor's page know what it holds: see dsp-ts/meters/frame.ts.
using MeterFrame = std::array<float, kMeterFrameFloats>;

/// Carries meter frames from the audio thread to the editor.
struct MeterFeed {
  /// While this is false, the script measures nothing.
  std::atomic<bool> wanted{false};
  /// Over a second's worth. What doesn't fit is dropped.
  Queue<MeterFrame, 64> frames;
};

}  // namespace upstage
