#include "clap/plugin.h"

#include <string_view>
#include <utility>

#include "clap/events.h"
#include "clap/ext/extensions.h"

namespace upstage::clap {
namespace {

constexpr std::pair<std::string_view, const void*> kExtensions[] = {
    {CLAP_EXT_AUDIO_PORTS, &kAudioPorts},
    {CLAP_EXT_AUDIO_PORTS_CONFIG, &kAudioPortsConfig},
    {CLAP_EXT_AUDIO_PORTS_CONFIG_INFO, &kAudioPortsConfigInfo},
    {CLAP_EXT_CONFIGURABLE_AUDIO_PORTS, &kConfigurableAudioPorts},
    {CLAP_EXT_GUI, &kGui},
    {CLAP_EXT_LATENCY, &kLatency},
    {CLAP_EXT_PARAMS, &kParams},
    {CLAP_EXT_PRESET_LOAD, &kPresetLoad},
    {CLAP_EXT_RENDER, &kRender},
    {CLAP_EXT_STATE, &kState},
    {CLAP_EXT_SURROUND, &kSurround},
    {CLAP_EXT_TAIL, &kTail},
    {CLAP_EXT_TIMER_SUPPORT, &kTimerSupport},
    // Older hosts know these by the ids of their last drafts, which have the same layout.
    {"clap.audio-ports-config-info/draft-0", &kAudioPortsConfigInfo},
    {"clap.configurable-audio-ports.draft1", &kConfigurableAudioPorts},
    {CLAP_EXT_PRESET_LOAD_COMPAT, &kPresetLoad},
    {"clap.surround.draft/4", &kSurround},
};

/// [any thread]
const void* getExtension(const clap_plugin* /*handle*/, const char* id) {
  for (const auto& [name, extension] : kExtensions) {
    if (id != nullptr && name == id) return extension;
  }
  return nullptr;
}

/// [main thread, inactive]
bool activate(const clap_plugin* handle, double sampleRateHz, uint32_t /*fewestFrames*/, uint32_t /*mostFrames*/) {
  Plugin& plugin = Plugin::of(handle);
  const std::uint32_t oldLatency = plugin.instance.latencyFrames();
  if (!plugin.instance.activate(sampleRateHz)) return false;
  plugin.faultSignalled = false;
  plugin.restartRequested = false;
  const auto* latency = plugin.hostExtension<clap_host_latency>(CLAP_EXT_LATENCY);
  if (latency != nullptr && plugin.instance.latencyFrames() != oldLatency) latency->changed(&plugin.host);
  return true;
}

/// [audio thread, active]
void reset(const clap_plugin* handle) { instanceOf(handle).reset(); }

HostChannels channelsOf(const clap_audio_buffer* ports, std::uint32_t count) {
  return count > 0 ? HostChannels{ports[0].data32, ports[0].channel_count} : HostChannels{};
}

/// [audio thread, active]
clap_process_status process(const clap_plugin* handle, const clap_process* call) {
  Plugin& plugin = Plugin::of(handle);
  if (!plugin.instance.active()) return CLAP_PROCESS_ERROR;
  plugin.edits.deliver(call->out_events);
  if (call->transport != nullptr) plugin.instance.follow(transportOf(*call->transport), 0);
  EventReader events(call->in_events, plugin.instance);
  const HostChannels outputs = channelsOf(call->audio_outputs, call->audio_outputs_count);
  plugin.instance.process(channelsOf(call->audio_inputs, call->audio_inputs_count), outputs, call->frames_count,
                          [&events](std::size_t frame) { events.applyUpTo(frame); });
  if (call->audio_outputs_count > 0) call->audio_outputs[0].constant_mask = outputs.silentMask(call->frames_count);
  if (plugin.instance.faulted() && !std::exchange(plugin.faultSignalled, true)) {
    plugin.host.request_callback(&plugin.host);
  }
  plugin.restartIfLatencyOutdated();
  return CLAP_PROCESS_TAIL;
}

/// [main thread]
void rescanValues(const Plugin& plugin) {
  const auto* params = plugin.hostExtension<clap_host_params>(CLAP_EXT_PARAMS);
  if (params != nullptr) params->rescan(&plugin.host, CLAP_PARAM_RESCAN_VALUES);
}

/// [main thread]
void callBack(const clap_plugin* handle) {
  Plugin& plugin = Plugin::of(handle);
  plugin.instance.reportFault();
  if (plugin.valuesDue.exchange(false)) rescanValues(plugin);
}

/// [any thread but the audio's]
void report(const Plugin& plugin, const std::string& message) {
  if (const auto* log = plugin.hostExtension<clap_host_log>(CLAP_EXT_LOG)) {
    log->log(&plugin.host, CLAP_LOG_ERROR, message.c_str());
  } else {
    reportToStandardError(message);
  }
}

}  // namespace

void Plugin::restartIfLatencyOutdated() {
  if (instance.active() && instance.latencyOutdated() && !restartRequested.exchange(true)) host.request_restart(&host);
}

bool Plugin::onMainThread() const {
  const auto* threads = hostExtension<clap_host_thread_check>(CLAP_EXT_THREAD_CHECK);
  return threads != nullptr ? threads->is_main_thread(&host) : std::this_thread::get_id() == creator;
}

void Plugin::announceValues() {
  if (onMainThread()) return rescanValues(*this);
  valuesDue = true;
  host.request_callback(&host);
}

void Plugin::announceState() {
  announceValues();
  restartIfLatencyOutdated();
}

void Plugin::closeGui() {
  if (gui) gui->editor.detach();
  gui.reset();
}

Plugin::Plugin(const clap_host& host, const clap_plugin_descriptor& descriptor, const Variant& variant)
    : host(host),
      handle{
          .desc = &descriptor,
          .plugin_data = this,
          .init = [](const clap_plugin*) { return true; },
          .destroy = [](const clap_plugin* self) { delete &of(self); },
          .activate = activate,
          .deactivate = [](const clap_plugin* self) { instanceOf(self).deactivate(); },
          .start_processing = [](const clap_plugin*) { return true; },
          .stop_processing = [](const clap_plugin*) {},
          .reset = reset,
          .process = process,
          .get_extension = getExtension,
          .on_main_thread = callBack,
      },
      instance(Format::clap, variant, [this](const std::string& message) { report(*this, message); }) {}

}  // namespace upstage::clap
