// One main port in each direction. [main thread]

#include "clap/ext/extensions.h"
#include "core/parameter_text.h"

namespace upstage::clap {

const char* portType(const Bus& bus) {
  if (bus.layout == &kMono) return CLAP_PORT_MONO;
  const bool plainStereo = bus.layout == &kStereo && bus.layoutChannels[0] == 0;
  return plainStereo ? CLAP_PORT_STEREO : CLAP_PORT_SURROUND;
}

bool describePort(const Buses& buses, std::uint32_t port, bool isInput, clap_audio_port_info* info) {
  if (port != 0) return false;
  const Bus& bus = isInput ? buses.input : buses.output;
  info->id = 0;
  copyText(info->name, isInput ? "Input" : "Output");
  info->flags = CLAP_AUDIO_PORT_IS_MAIN;
  info->channel_count = bus.channels();
  info->port_type = portType(bus);
  info->in_place_pair = buses.input.channels() == buses.output.channels() ? 0 : CLAP_INVALID_ID;
  return true;
}

const clap_plugin_audio_ports kAudioPorts{
    .count = [](const clap_plugin*, bool) -> uint32_t { return 1; },
    .get = [](const clap_plugin* handle, uint32_t port, bool isInput,
              clap_audio_port_info* info) { return describePort(instanceOf(handle).buses(), port, isInput, info); },
};

}  // namespace upstage::clap
