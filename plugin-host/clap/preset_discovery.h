#pragma once

#include "clap/abi.h"

namespace upstage::clap {

/// Lists the factory presets for a host's browser. Any thread may call it.
extern const clap_preset_discovery_factory kPresetDiscovery;

}  // namespace upstage::clap
