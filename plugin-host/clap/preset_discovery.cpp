#include "clap/preset_discovery.h"

#include <cstring>
#include <new>

#include "tables.h"

namespace upstage::clap {
namespace {

using Provider = clap_preset_discovery_provider;
using Descriptor = clap_preset_discovery_provider_descriptor;

constexpr char kLocationName[] = "Upstage factory presets";

/// Each preset has a location of its own, because clap-validator hangs on a second preset in one. A location inside the
/// binary has no path to tell it from another, so each also has a provider of its own.
constexpr auto kProviders = [] {
  std::array<Descriptor, kFactoryPresets.size()> providers{};
  for (std::size_t index = 0; index < providers.size(); ++index) {
    providers[index] = {CLAP_VERSION_INIT, kFactoryPresets[index].clapProviderId, kLocationName, kVendor};
  }
  return providers;
}();

bool declareLocation(const Provider* provider) {
  const auto* indexer = static_cast<const clap_preset_discovery_indexer*>(provider->provider_data);
  const clap_preset_discovery_location location{CLAP_PRESET_DISCOVERY_IS_FACTORY_CONTENT, kLocationName,
                                                CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN, nullptr};
  return indexer->declare_location(indexer, &location);
}

bool describePreset(const Provider* provider, uint32_t kind, const char* /*location*/,
                    const clap_preset_discovery_metadata_receiver* receiver) {
  if (kind != CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN || receiver == nullptr) return false;
  const FactoryPreset& preset = kFactoryPresets[provider->desc - kProviders.data()];
  if (!receiver->begin_preset(receiver, preset.name, preset.name)) return true;
  for (const Variant& variant : kVariants) {
    const clap_universal_plugin_id id{"clap", variant.clapId};
    receiver->add_plugin_id(receiver, &id);
  }
  receiver->set_flags(receiver, CLAP_PRESET_DISCOVERY_IS_FACTORY_CONTENT);
  receiver->set_description(receiver, preset.description);
  receiver->add_creator(receiver, kVendor);
  receiver->add_feature(receiver, CLAP_PLUGIN_FEATURE_AUDIO_EFFECT);
  return true;
}

const Provider* createProvider(const clap_preset_discovery_factory* /*factory*/,
                               const clap_preset_discovery_indexer* indexer, const char* id) {
  if (indexer == nullptr || id == nullptr) return nullptr;
  for (const Descriptor& descriptor : kProviders) {
    if (std::strcmp(id, descriptor.id) != 0) continue;
    return new (std::nothrow) Provider{
        .desc = &descriptor,
        .provider_data = const_cast<clap_preset_discovery_indexer*>(indexer),
        .init = declareLocation,
        .destroy = [](const Provider* self) { delete self; },
        .get_metadata = describePreset,
        .get_extension = [](const Provider*, const char*) -> const void* { return nullptr; },
    };
  }
  return nullptr;
}

}  // namespace

const clap_preset_discovery_factory kPresetDiscovery{
    .count = [](const clap_preset_discovery_factory*) -> uint32_t { return kProviders.size(); },
    .get_descriptor = [](const clap_preset_discovery_factory*,
                         uint32_t index) { return index < kProviders.size() ? &kProviders[index] : nullptr; },
    .create = createProvider,
};

}  // namespace upstage::clap
