// Loads the presets that clap/preset_discovery.cpp lists. [main thread], also while audio runs.

#include <algorithm>

#include "clap/ext/extensions.h"

namespace upstage::clap {
namespace {

/// Why it failed, or nothing.
std::string loadPreset(Instance& instance, uint32_t kind, const std::string& name) {
  if (kind != CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN) return "only its factory presets can be loaded this way, no file";
  const auto* preset = std::find_if(kFactoryPresets.begin(), kFactoryPresets.end(),
                                    [&](const FactoryPreset& known) { return name == known.name; });
  if (preset == kFactoryPresets.end()) return "there is no factory preset \"" + name + "\"";
  return instance.load(preset->state) ? "" : "the script could not read it";
}

bool fromLocation(const clap_plugin* handle, uint32_t kind, const char* location, const char* key) {
  Plugin& plugin = Plugin::of(handle);
  const auto* browser = plugin.hostExtension<clap_host_preset_load>(CLAP_EXT_PRESET_LOAD);
  if (browser == nullptr) browser = plugin.hostExtension<clap_host_preset_load>(CLAP_EXT_PRESET_LOAD_COMPAT);
  if (!plugin.onMainThread()) browser = nullptr;

  const std::string cause = loadPreset(plugin.instance, kind, key != nullptr ? key : "");
  if (cause.empty()) {
    plugin.announceState();
    if (browser != nullptr) browser->loaded(&plugin.host, kind, location, key);
  } else if (browser != nullptr) {
    browser->on_error(&plugin.host, kind, location, key, 0, cause.c_str());
  } else {
    plugin.instance.report("could not load a preset: " + cause);
  }
  return cause.empty();
}

}  // namespace

const clap_plugin_preset_load kPresetLoad{.from_location = fromLocation};

}  // namespace upstage::clap
