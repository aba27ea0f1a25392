// Which layouts the plugin takes, and how a host's channels map onto them.
#pragma once

#include <optional>
#include <span>

#include "tables.h"

namespace upstage {

struct Bus {
  const Layout* layout;
  /// For each of the host's channels: its position as the host names it, and its channel in the layout.
  Positions positions;
  std::array<std::uint8_t, kMostChannels> layoutChannels;

  /// The layout in its usual seating and order.
  static Bus usual(Format format, const Layout& layout);
  /// The layout whose speakers sit at these positions, in any order.
  static std::optional<Bus> at(Format format, std::span<const std::uint8_t> positions);
  /// The same for a set of positions, in rising order.
  static std::optional<Bus> ofMask(Format format, std::uint64_t mask);

  std::size_t channels() const { return layout->channels; }
  std::uint64_t mask() const;
};

struct Buses {
  Bus input;
  Bus output;

  /// The input is stereo, or has the output's layout and carries stereo on its L and R.
  bool supported() const { return input.layout == &kStereo || input.layout == output.layout; }
};

/// The widest layout with no more than so many channels, and stereo at least. `preferred` wins among equals.
const Layout& layoutWithin(std::size_t channels, const Layout& preferred);

}  // namespace upstage
