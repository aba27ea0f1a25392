// The part of clap/abi.h that finds and loads presets.
#pragma once

#include <clap/plugin-factory.h>

inline constexpr char CLAP_EXT_PRESET_LOAD[] = "clap.preset-load/2";
inline constexpr char CLAP_EXT_PRESET_LOAD_COMPAT[] = "clap.preset-load.draft/2";
inline constexpr char CLAP_PRESET_DISCOVERY_FACTORY_ID[] = "clap.preset-discovery-factory/2";
inline constexpr char CLAP_PRESET_DISCOVERY_FACTORY_ID_COMPAT[] = "clap.preset-discovery-factory/draft-2";
inline constexpr uint32_t CLAP_PRESET_DISCOVERY_LOCATION_PLUGIN = 1;
inline constexpr uint32_t CLAP_PRESET_DISCOVERY_IS_FACTORY_CONTENT = 1;

struct clap_plugin_preset_load {
  bool (*from_location)(const clap_plugin*, uint32_t kind, const char* location, const char* key);
};

struct clap_host_preset_load {
  void (*on_error)(const clap_host*, uint32_t kind, const char* location, const char* key, int32_t code, const char*);
  void (*loaded)(const clap_host*, uint32_t kind, const char* location, const char* key);
};

struct clap_universal_plugin_id {
  const char *abi, *id;
};

struct clap_preset_discovery_metadata_receiver {
  using Self = const clap_preset_discovery_metadata_receiver*;
  void* receiver_data;
  void (*on_error)(Self, int32_t code, const char*);
  bool (*begin_preset)(Self, const char* name, const char* key);
  void (*add_plugin_id)(Self, const clap_universal_plugin_id*);
  void (*set_soundpack_id)(Self, const char*);
  void (*set_flags)(Self, uint32_t);
  void (*add_creator)(Self, const char*);
  void (*set_description)(Self, const char*);
  void (*set_timestamps)(Self, uint64_t created, uint64_t modified);
  void (*add_feature)(Self, const char*);
  void (*add_extra_info)(Self, const char* key, const char* value);
};

struct clap_preset_discovery_location {
  uint32_t flags;
  const char* name;
  uint32_t kind;
  const char* location;
};

struct clap_preset_discovery_indexer {
  using Self = const clap_preset_discovery_indexer*;
  clap_version_t clap_version;
  const char *name, *vendor, *url, *version;
  void* indexer_data;
  bool (*declare_filetype)(Self, const struct clap_preset_discovery_filetype*);
  bool (*declare_location)(Self, const clap_preset_discovery_location*);
  bool (*declare_soundpack)(Self, const struct clap_preset_discovery_soundpack*);
  const void* (*get_extension)(Self, const char* id);
};

struct clap_preset_discovery_provider_descriptor {
  clap_version_t clap_version;
  const char *id, *name, *vendor;
};

struct clap_preset_discovery_provider {
  using Self = const clap_preset_discovery_provider*;
  const clap_preset_discovery_provider_descriptor* desc;
  void* provider_data;
  bool (*init)(Self);
  void (*destroy)(Self);
  bool (*get_metadata)(Self, uint32_t kind, const char* location, const clap_preset_discovery_metadata_receiver*);
  const void* (*get_extension)(Self, const char* id);
};

struct clap_preset_discovery_factory {
  using Self = const clap_preset_discovery_factory*;
  uint32_t (*count)(Self);
  const clap_preset_discovery_provider_descriptor* (*get_descriptor)(Self, uint32_t index);
  const clap_preset_discovery_provider* (*create)(Self, const clap_preset_discovery_indexer*, const char* id);
};
