#include "clap/preset_discovery.h"

#include <cstring>
#include <new>

#include "tables.h"

namespace upstage::clap {
namespace {

using Provider = clap_preset_discovery_provider;

constexpr clap_preset_discovery_provider_descriptor kProvider{CLAP_VERSION_INIT, kPresetProviderId,
                                                              "Upstage factory presets", kVendor};

/// The presets are inside the binary, so they have no path and no file type.
bool declareLocation(const Provider* provider) {
  const auto* indexer = static_cast<const clap_preset_discovery_indexer*>(provider->provider_data);
  const clap_preset_discovery_location location{CLAP_PRESET_DISCOVERY_IS_FACTORY_CONTENT, kProvider.name,
                                                CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN, nullptr};
  return indexer->declare_location(indexer, &location);
}

bool listPresets(const Provider* /*provider*/, uint32_t kind, const char* /*location*/,
                 const clap_preset_discovery_metadata_receiver* receiver) {
  if (kind != CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN || receiver == nullptr) return false;
  for (const FactoryPreset& preset : kFactoryPresets) {
    if (!receiver->begin_preset(receiver, preset.name, preset.name)) break;
    for (const Variant& variant : kVariants) {
      const clap_universal_plugin_id id{"clap", variant.clapId};
      receiver->add_plugin_id(receiver, &id);
    }
    receiver->set_flags(receiver, CLAP_PRESET_DISCOVERY_IS_FACTORY_CONTENT);
    receiver->set_description(receiver, preset.description);
    receiver->add_creator(receiver, kVendor);
    receiver->add_feature(receiver, CLAP_PLUGIN_FEATURE_AUDIO_EFFECT);
  }
  return true;
}

const Provider* createProvider(const clap_preset_discovery_factory* /*factory*/,
                               const clap_preset_discovery_indexer* indexer, const char* id) {
  if (indexer == nullptr || id == nullptr || std::strcmp(id, kProvider.id) != 0) return nullptr;
  return new (std::nothrow) Provider{
      .desc = &kProvider,
      .provider_data = const_cast<clap_preset_discovery_indexer*>(indexer),
      .init = declareLocation,
      .destroy = [](const Provider* self) { delete self; },
      .get_metadata = listPresets,
      .get_extension = [](const Provider*, const char*) -> const void* { return nullptr; },
  };
}

}  // namespace

const clap_preset_discovery_factory kPresetDiscovery{
    .count = [](const clap_preset_discovery_factory*) -> uint32_t { return 1; },
    .get_descriptor = [](const clap_preset_discovery_factory*,
                         uint32_t index) { return index == 0 ? &kProvider : nullptr; },
    .create = createProvider,
};

}  // namespace upstage::clap
