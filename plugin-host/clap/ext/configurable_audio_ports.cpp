// Port layouts that the host proposes, in any channel order. [main thread, inactive]

#include <string_view>

#include "clap/ext/extensions.h"

namespace upstage::clap {
namespace {

using Request = clap_audio_port_configuration_request;

/// A request without a channel map gets the usual layout of its width.
std::optional<Bus> requestedBus(const Request& request, const Layout& preferred) {
  const std::string_view type = request.port_type != nullptr ? request.port_type : "";
  if (type == CLAP_PORT_SURROUND && request.port_details != nullptr) {
    if (request.channel_count > kMostChannels) return std::nullopt;
    return Bus::at(Format::clap, {static_cast<const std::uint8_t*>(request.port_details), request.channel_count});
  }
  const Layout* named = type == CLAP_PORT_MONO ? &kMono : type == CLAP_PORT_STEREO ? &kStereo : nullptr;
  if (named == nullptr && !type.empty() && type != CLAP_PORT_SURROUND) return std::nullopt;
  const Layout& layout = named != nullptr ? *named : layoutWithin(request.channel_count, preferred);
  if (layout.channels != request.channel_count) return std::nullopt;
  return Bus::usual(Format::clap, layout);
}

std::optional<Buses> requestedBuses(const Instance& instance, std::span<const Request> requests) {
  Buses buses = instance.buses();
  // The output goes first, so that an input of the same width can follow its layout.
  for (const bool isInput : {false, true}) {
    for (const Request& request : requests) {
      if (request.is_input != isInput) continue;
      const auto bus = requestedBus(request, *buses.output.layout);
      if (!bus || request.port_index != 0) return std::nullopt;
      (isInput ? buses.input : buses.output) = *bus;
    }
  }
  return buses;
}

bool canApply(const clap_plugin* handle, const Request* requests, uint32_t count) {
  const auto buses = requestedBuses(instanceOf(handle), {requests, count});
  return buses && instanceOf(handle).canUse(*buses);
}

bool apply(const clap_plugin* handle, const Request* requests, uint32_t count) {
  const auto buses = requestedBuses(instanceOf(handle), {requests, count});
  return buses && instanceOf(handle).use(*buses);
}

}  // namespace

const clap_plugin_configurable_audio_ports kConfigurableAudioPorts{
    .can_apply_configuration = canApply,
    .apply_configuration = apply,
};

}  // namespace upstage::clap
