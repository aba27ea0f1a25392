// The CLAP interface. Debian 12 has it only in dpf-source, whose set of headers lacks some extensions. Where the
// official headers aren't installed, this file declares the binary layout of those that Upstage uses.
#pragma once

#ifdef UPSTAGE_OFFICIAL_CLAP
#include <clap/clap.h>
#else
#include <clap/entry.h>
#include <clap/ext/audio-ports.h>
#include <clap/ext/gui.h>
#include <clap/ext/latency.h>
#include <clap/ext/params.h>
#include <clap/ext/state.h>
#include <clap/ext/thread-check.h>
#include <clap/ext/timer-support.h>
#include <clap/plugin-factory.h>

#include "clap/abi_presets.h"

inline constexpr char CLAP_EXT_AUDIO_PORTS_CONFIG[] = "clap.audio-ports-config";
inline constexpr char CLAP_EXT_AUDIO_PORTS_CONFIG_INFO[] = "clap.audio-ports-config-info/1";
inline constexpr char CLAP_EXT_CONFIGURABLE_AUDIO_PORTS[] = "clap.configurable-audio-ports/1";
inline constexpr char CLAP_EXT_LOG[] = "clap.log";
inline constexpr char CLAP_EXT_RENDER[] = "clap.render";
inline constexpr char CLAP_EXT_SURROUND[] = "clap.surround/4";
inline constexpr char CLAP_EXT_TAIL[] = "clap.tail";
inline constexpr char CLAP_PORT_SURROUND[] = "surround";
inline constexpr int32_t CLAP_LOG_ERROR = 3;
inline constexpr uint32_t CLAP_PARAM_IS_ENUM = 1U << 16U;
inline constexpr int32_t CLAP_RENDER_REALTIME = 0;
inline constexpr int32_t CLAP_RENDER_OFFLINE = 1;

struct clap_audio_ports_config {
  clap_id id;
  char name[CLAP_NAME_SIZE];
  uint32_t input_port_count, output_port_count;
  bool has_main_input;
  uint32_t main_input_channel_count;
  const char* main_input_port_type;
  bool has_main_output;
  uint32_t main_output_channel_count;
  const char* main_output_port_type;
};

struct clap_plugin_audio_ports_config {
  uint32_t (*count)(const clap_plugin*);
  bool (*get)(const clap_plugin*, uint32_t index, clap_audio_ports_config*);
  bool (*select)(const clap_plugin*, clap_id);
};

struct clap_plugin_audio_ports_config_info {
  clap_id (*current_config)(const clap_plugin*);
  bool (*get)(const clap_plugin*, clap_id, uint32_t port, bool isInput, clap_audio_port_info*);
};

struct clap_audio_port_configuration_request {
  bool is_input;
  uint32_t port_index, channel_count;
  const char* port_type;
  const void* port_details;
};

struct clap_plugin_configurable_audio_ports {
  bool (*can_apply_configuration)(const clap_plugin*, const clap_audio_port_configuration_request*, uint32_t count);
  bool (*apply_configuration)(const clap_plugin*, const clap_audio_port_configuration_request*, uint32_t count);
};

struct clap_host_log {
  void (*log)(const clap_host*, int32_t severity, const char* message);
};

struct clap_plugin_render {
  bool (*has_hard_realtime_requirement)(const clap_plugin*);
  bool (*set)(const clap_plugin*, int32_t mode);
};

struct clap_plugin_surround {
  bool (*is_channel_mask_supported)(const clap_plugin*, uint64_t mask);
  uint32_t (*get_channel_map)(const clap_plugin*, bool isInput, uint32_t port, uint8_t* map, uint32_t capacity);
};

struct clap_plugin_tail {
  uint32_t (*get)(const clap_plugin*);
};
#endif
