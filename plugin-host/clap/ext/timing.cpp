// Latency, tail and render mode: the three extensions of one line each.

#include "clap/ext/extensions.h"

namespace upstage::clap {

/// [main thread, active or being activated]
const clap_plugin_latency kLatency{.get = [](const clap_plugin* self) { return instanceOf(self).latencyFrames(); }};

/// [any thread]
const clap_plugin_tail kTail{.get = [](const clap_plugin* self) { return instanceOf(self).tailFrames(); }};

/// [main thread] Both modes sound the same, so that a bounce is what was heard.
const clap_plugin_render kRender{
    .has_hard_realtime_requirement = [](const clap_plugin*) { return false; },
    .set = [](const clap_plugin*, int32_t mode) { return mode == CLAP_RENDER_REALTIME || mode == CLAP_RENDER_OFFLINE; },
};

}  // namespace upstage::clap
