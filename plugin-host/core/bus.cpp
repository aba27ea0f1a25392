#include "core/bus.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace upstage {

Bus Bus::usual(Format format, const Layout& layout) {
  Bus bus{&layout, layout.arrangements[0][static_cast<std::size_t>(format)], {}};
  std::iota(bus.layoutChannels.begin(), bus.layoutChannels.end(), 0);
  return bus;
}

std::optional<Bus> Bus::at(Format format, std::span<const std::uint8_t> positions) {
  if (std::find(positions.begin(), positions.end(), kNoPosition) != positions.end()) return std::nullopt;
  for (const Layout& layout : kLayouts) {
    if (layout.channels != positions.size()) continue;
    for (const auto& arrangement : layout.arrangements) {
      const Positions& listed = arrangement[static_cast<std::size_t>(format)];
      if (!std::is_permutation(positions.begin(), positions.end(), listed.begin())) continue;
      Bus bus{&layout, {}, {}};
      for (std::size_t channel = 0; channel < positions.size(); ++channel) {
        bus.positions[channel] = positions[channel];
        bus.layoutChannels[channel] = std::find(listed.begin(), listed.end(), positions[channel]) - listed.begin();
      }
      return bus;
    }
  }
  return std::nullopt;
}

std::optional<Bus> Bus::ofMask(Format format, std::uint64_t mask) {
  std::vector<std::uint8_t> positions;
  for (std::uint8_t bit = 0; bit < 64; ++bit) {
    if ((mask >> bit & 1U) != 0) positions.push_back(bit);
  }
  return at(format, positions);
}

std::uint64_t Bus::mask() const {
  std::uint64_t bits = 0;
  for (std::size_t channel = 0; channel < channels(); ++channel) bits |= std::uint64_t{1} << positions[channel];
  return bits;
}

const Connection* findConnection(const Layout& input, const Layout& output) {
  for (const Connection& connection : kConnections) {
    if (connection.input == &input && connection.output == &output) return &connection;
  }
  return nullptr;
}

const Layout& layoutWithin(std::size_t channels, const Layout& preferred) {
  if (preferred.channels == channels) return preferred;
  const Layout* widest = channels == 1 ? &kMono : &kStereo;
  for (const Layout& layout : kLayouts) {
    if (layout.usual && layout.channels <= channels && layout.channels > widest->channels) widest = &layout;
  }
  return widest->channels == preferred.channels ? preferred : *widest;
}

}  // namespace upstage
