// The menu of port layouts: every input and output that go together. [main thread]

#include "clap/ext/extensions.h"
#include "core/parameter_text.h"

namespace upstage::clap {
namespace {

constexpr std::uint32_t kCount = kConnections.size();

Buses busesOf(const Connection& connection) {
  return {Bus::usual(Format::clap, *connection.input), Bus::usual(Format::clap, *connection.output)};
}

std::optional<Buses> findConfig(clap_id id) {
  for (const Connection& connection : kConnections) {
    if (connection.hostId == id) return busesOf(connection);
  }
  return std::nullopt;
}

bool get(const clap_plugin* /*handle*/, uint32_t index, clap_audio_ports_config* config) {
  if (index >= kCount) return false;
  const Buses buses = busesOf(kConnections[index]);
  config->id = kConnections[index].hostId;
  copyText(config->name, std::string(buses.input.layout->name) + " to " + buses.output.layout->name);
  config->input_port_count = config->output_port_count = 1;
  config->has_main_input = config->has_main_output = true;
  config->main_input_channel_count = buses.input.channels();
  config->main_input_port_type = portType(buses.input);
  config->main_output_channel_count = buses.output.channels();
  config->main_output_port_type = portType(buses.output);
  return true;
}

/// [inactive]
bool select(const clap_plugin* handle, clap_id id) {
  const auto buses = findConfig(id);
  return buses && instanceOf(handle).use(*buses);
}

clap_id current(const clap_plugin* handle) {
  const Buses& buses = instanceOf(handle).buses();
  const auto usual = [](const Bus& bus) { return bus.positions == Bus::usual(Format::clap, *bus.layout).positions; };
  return usual(buses.input) && usual(buses.output) ? buses.connection()->hostId : CLAP_INVALID_ID;
}

bool getPort(const clap_plugin* /*handle*/, clap_id id, uint32_t port, bool isInput, clap_audio_port_info* info) {
  const auto buses = findConfig(id);
  return buses && describePort(*buses, port, isInput, info);
}

}  // namespace

const clap_plugin_audio_ports_config kAudioPortsConfig{
    .count = [](const clap_plugin*) { return kCount; },
    .get = get,
    .select = select,
};

const clap_plugin_audio_ports_config_info kAudioPortsConfigInfo{.current_config = current, .get = getPort};

}  // namespace upstage::clap
