#include "clap/ext/extensions.h"

namespace upstage::clap {

/// [main thread] Both modes sound the same, so that a bounce is what was heard.
const clap_plugin_render kRender{
    .has_hard_realtime_requirement = [](const clap_plugin*) { return false; },
    .set = [](const clap_plugin*, int32_t mode) { return mode == CLAP_RENDER_REALTIME || mode == CLAP_RENDER_OFFLINE; },
};

}  // namespace upstage::clap
