// The binary's one export, and its factories. Any thread may call them.

#include <cstring>
#include <new>
#include <string_view>

#include "clap/plugin.h"
#include "clap/preset_discovery.h"

namespace upstage::clap {
namespace {

// Not const, because the older headers' descriptor has no const here.
const char* features[] = {CLAP_PLUGIN_FEATURE_AUDIO_EFFECT, CLAP_PLUGIN_FEATURE_MIXING,   CLAP_PLUGIN_FEATURE_MONO,
                          CLAP_PLUGIN_FEATURE_STEREO,       CLAP_PLUGIN_FEATURE_SURROUND, nullptr};

constexpr auto kDescriptors = [] {
  std::array<clap_plugin_descriptor, kVariants.size()> descriptors{};
  for (std::size_t i = 0; i < kVariants.size(); ++i) {
    descriptors[i] = {
        .clap_version = CLAP_VERSION_INIT,
        .id = kVariants[i].clapId,
        .name = kVariants[i].name,
        .vendor = kVendor,
        .url = "",
        .manual_url = "",
        .support_url = "",
        .version = kVersion,
        .description = kDescription,
        .features = features,
    };
  }
  return descriptors;
}();

const clap_plugin_descriptor* getDescriptor(const clap_plugin_factory* /*factory*/, uint32_t index) {
  return index < kDescriptors.size() ? &kDescriptors[index] : nullptr;
}

const clap_plugin* createPlugin(const clap_plugin_factory* /*factory*/, const clap_host* host, const char* id) {
  if (host == nullptr || id == nullptr || !clap_version_is_compatible(host->clap_version)) return nullptr;
  for (std::size_t i = 0; i < kVariants.size(); ++i) {
    if (std::strcmp(id, kVariants[i].clapId) != 0) continue;
    const auto* plugin = new (std::nothrow) Plugin(*host, kDescriptors[i], kVariants[i]);
    return plugin != nullptr ? &plugin->handle : nullptr;
  }
  return nullptr;
}

constexpr clap_plugin_factory kFactory{
    .get_plugin_count = [](const clap_plugin_factory*) -> uint32_t { return kVariants.size(); },
    .get_plugin_descriptor = getDescriptor,
    .create_plugin = createPlugin,
};

const void* getFactory(const char* id) {
  const std::string_view wanted = id != nullptr ? id : "";
  if (wanted == CLAP_PLUGIN_FACTORY_ID) return &kFactory;
  const bool presets = wanted == CLAP_PRESET_DISCOVERY_FACTORY_ID || wanted == CLAP_PRESET_DISCOVERY_FACTORY_ID_COMPAT;
  return presets ? &kPresetDiscovery : nullptr;
}

}  // namespace
}  // namespace upstage::clap

const clap_plugin_entry clap_entry{
    .clap_version = CLAP_VERSION_INIT,
    .init = [](const char*) { return true; },
    .deinit = [] {},
    .get_factory = upstage::clap::getFactory,
};
