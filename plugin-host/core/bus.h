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

  /// The layout in its usual arrangement and order.
  static Bus usual(Format format, const Layout& layout);
  /// The layout whose speakers sit at these positions, in any order.
  static std::optional<Bus> at(Format format, std::span<const std::uint8_t> positions);
  /// The same for a set of positions, in rising order.
  static std::optional<Bus> ofMask(Format format, std::uint64_t mask);

  std::size_t channels() const { return layout->channels; }
  std::uint64_t mask() const;
};

const Connection* findConnection(const Layout& input, const Layout& output);

struct Buses {
  Bus input;
  Bus output;

  /// Null if the two don't go together.
  const Connection* connection() const { return findConnection(*input.layout, *output.layout); }
};

/// The widest usual layout with no more than so many channels, or stereo for none. `preferred` wins among equals.
const Layout& layoutWithin(std::size_t channels, const Layout& preferred);

}  // namespace upstage
