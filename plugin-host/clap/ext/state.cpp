// Saved state. [main thread], also while audio runs.

#include "clap/ext/extensions.h"

namespace upstage::clap {
namespace {

bool save(const clap_plugin* handle, const clap_ostream* stream) {
  Instance& instance = instanceOf(handle);
  return instance.save(instance.parameters,
                       [stream](char* data, std::size_t bytes) { return stream->write(stream, data, bytes); });
}

bool load(const clap_plugin* handle, const clap_istream* stream) {
  Plugin& plugin = Plugin::of(handle);
  if (!plugin.instance.load([stream](char* data, std::size_t bytes) { return stream->read(stream, data, bytes); })) {
    return false;
  }
  plugin.announceState();
  return true;
}

}  // namespace

const clap_plugin_state kState{.save = save, .load = load};

}  // namespace upstage::clap
