#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace upstage {

/// A host's transport at one frame, whatever the format.
struct Transport {
  bool playing = false;
  /// The place on the timeline, if the host tells it.
  std::optional<double> seconds;
  bool looping = false;
  /// Negative before the loop. 0 if the host doesn't tell.
  double beatsIntoLoop = 0;
};

/// Tells where a new programme starts: where the transport starts, or jumps while it plays. A loop's wrap is none, or a
/// short loop would keep the script's detectors from ever deciding. [audio thread]
class TransportWatch {
 public:
  explicit TransportWatch(double sampleRateHz) : sampleRateHz_(sampleRateHz) {}

  /// `frame` counts from the start of the host's block.
  bool startsProgramme(const Transport& transport, std::size_t frame);
  /// After each of the host's blocks.
  void advance(std::size_t frames) { playedFrames_ += frames; }

 private:
  double sampleRateHz_;
  std::uint64_t playedFrames_ = 0;
  bool stopped_ = false;
  /// The timeline less the time that has been played. It stays the same until the transport jumps.
  std::optional<double> offsetSeconds_;
};

}  // namespace upstage
