#pragma once

#include <algorithm>
#include <cstdint>

#include "core/table_types.h"

namespace upstage {

/// A host's channels for one direction. It may give fewer than the bus has, or none.
struct HostChannels {
  float* const* channels = nullptr;
  std::size_t count = 0;

  void silence(std::size_t frames) const {
    for (std::size_t channel = 0; channels != nullptr && channel < count; ++channel) {
      if (channels[channel] != nullptr) std::fill_n(channels[channel], frames, 0.0F);
    }
  }

  /// A bit for each channel that holds only zeros. Read from the samples, it can't cut off a tail.
  std::uint64_t silentMask(std::size_t frames) const {
    const auto isZero = [](float sample) { return sample == 0; };
    std::uint64_t mask = 0;
    for (std::size_t channel = 0; channels != nullptr && channel < std::min(count, kMostChannels); ++channel) {
      const float* samples = channels[channel];
      if (samples != nullptr && std::all_of(samples, samples + frames, isZero)) mask |= std::uint64_t{1} << channel;
    }
    return mask;
  }
};

}  // namespace upstage
