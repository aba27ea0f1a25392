#include "clap/ext/extensions.h"

namespace upstage::clap {

/// [any thread]
const clap_plugin_tail kTail{.get = [](const clap_plugin* self) { return instanceOf(self).tailFrames(); }};

}  // namespace upstage::clap
