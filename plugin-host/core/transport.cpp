#include "core/transport.h"

#include <cmath>
#include <utility>

namespace upstage {
namespace {

/// Varispeed and a change of latency move the timeline by less from one block to the next.
constexpr double kLeastJumpSeconds = 0.5;

/// A host that makes up for latency may wrap to just before the loop.
constexpr double kEarliestWrapBeats = -1;

}  // namespace

bool TransportWatch::startsProgramme(const Transport& transport, std::size_t frame) {
  const std::optional<double> former = std::exchange(offsetSeconds_, transport.seconds);
  if (offsetSeconds_) *offsetSeconds_ -= static_cast<double>(playedFrames_ + frame) / sampleRateHz_;
  const bool wasStopped = std::exchange(stopped_, !transport.playing);
  if (!transport.playing) return false;
  if (wasStopped) return true;
  const double jumpSeconds = former && offsetSeconds_ ? *offsetSeconds_ - *former : 0;
  const bool wraps = jumpSeconds < 0 && transport.looping && transport.beatsIntoLoop >= kEarliestWrapBeats;
  return std::abs(jumpSeconds) >= kLeastJumpSeconds && !wraps;
}

}  // namespace upstage
