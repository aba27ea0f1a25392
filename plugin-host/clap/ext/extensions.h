#pragma once

#include "clap/plugin.h"

namespace upstage::clap {

extern const clap_plugin_audio_ports kAudioPorts;
extern const clap_plugin_audio_ports_config kAudioPortsConfig;
extern const clap_plugin_audio_ports_config_info kAudioPortsConfigInfo;
extern const clap_plugin_configurable_audio_ports kConfigurableAudioPorts;
extern const clap_plugin_gui kGui;
extern const clap_plugin_latency kLatency;
extern const clap_plugin_params kParams;
extern const clap_plugin_preset_load kPresetLoad;
extern const clap_plugin_render kRender;
extern const clap_plugin_state kState;
extern const clap_plugin_surround kSurround;
extern const clap_plugin_tail kTail;
extern const clap_plugin_timer_support kTimerSupport;

const char* portType(const Bus& bus);
/// False unless `port` is the only one, 0.
bool describePort(const Buses& buses, std::uint32_t port, bool isInput, clap_audio_port_info* info);

}  // namespace upstage::clap
