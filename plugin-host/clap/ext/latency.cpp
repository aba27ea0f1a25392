#include "clap/ext/extensions.h"

namespace upstage::clap {

/// [main thread, active or being activated]
const clap_plugin_latency kLatency{.get = [](const clap_plugin* self) { return instanceOf(self).latencyFrames(); }};

}  // namespace upstage::clap
