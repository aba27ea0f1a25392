// The speaker position of each channel. [main thread]

#include <algorithm>

#include "clap/ext/extensions.h"

namespace upstage::clap {
namespace {

bool isMaskSupported(const clap_plugin* /*handle*/, uint64_t mask) {
  return Bus::ofMask(Format::clap, mask).has_value();
}

uint32_t getChannelMap(const clap_plugin* handle, bool isInput, uint32_t port, uint8_t* map, uint32_t capacity) {
  if (port != 0) return 0;
  const Buses& buses = instanceOf(handle).buses();
  const Bus& bus = isInput ? buses.input : buses.output;
  const uint32_t count = std::min<uint32_t>(capacity, bus.channels());
  std::copy_n(bus.positions.begin(), count, map);
  return count;
}

}  // namespace

const clap_plugin_surround kSurround{.is_channel_mask_supported = isMaskSupported, .get_channel_map = getChannelMap};

}  // namespace upstage::clap
