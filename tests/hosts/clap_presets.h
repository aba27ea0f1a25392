// What a host's preset browser learns from a CLAP binary.
#pragma once

#include "clap/abi.h"
#include "driver.h"

/// Each preset as {name, key, description, flags, plugins}. Throws unless all lie inside the binary.
inline Json discoverPresets(const clap_preset_discovery_factory& factory) {
  using Indexer = clap_preset_discovery_indexer;
  using Receiver = clap_preset_discovery_metadata_receiver;
  std::vector<clap_preset_discovery_location> locations;
  Indexer indexer{};
  indexer.indexer_data = &locations;
  indexer.declare_location = [](const Indexer* self, const clap_preset_discovery_location* location) {
    static_cast<decltype(locations)*>(self->indexer_data)->push_back(*location);
    return true;
  };

  Json presets = Json::array();
  static constexpr auto last = [](const Receiver* self) -> Json& {
    return static_cast<Json*>(self->receiver_data)->back();
  };
  Receiver receiver{};
  receiver.receiver_data = &presets;
  receiver.begin_preset = [](const Receiver* self, const char* name, const char* key) {
    static_cast<Json*>(self->receiver_data)->push_back({{"name", name}, {"key", key}});
    return true;
  };
  receiver.add_plugin_id = [](const Receiver* self, const clap_universal_plugin_id* plugin) {
    last(self)["plugins"].push_back(std::string(plugin->abi) + ":" + plugin->id);
  };
  receiver.set_flags = [](const Receiver* self, uint32_t flags) { last(self)["flags"] = flags; };
  receiver.set_description = [](const Receiver* self, const char* text) { last(self)["description"] = text; };
  receiver.add_creator = receiver.add_feature = [](const Receiver*, const char*) {};

  for (uint32_t i = 0; i < factory.count(&factory); ++i) {
    const auto* provider = factory.create(&factory, &indexer, factory.get_descriptor(&factory, i)->id);
    if (provider == nullptr || !provider->init(provider)) throw std::runtime_error("cannot create the provider");
    for (const auto& place : std::exchange(locations, {})) {
      if (place.location != nullptr || !provider->get_metadata(provider, place.kind, nullptr, &receiver)) {
        throw std::runtime_error("cannot list the presets");
      }
    }
    provider->destroy(provider);
  }
  return presets;
}
